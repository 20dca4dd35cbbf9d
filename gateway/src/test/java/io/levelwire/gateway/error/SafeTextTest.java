package io.levelwire.gateway.error;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SafeTextTest {
    @Test
    void escapesControlCharacters() {
        assertThat(SafeText.of("a\u00E7\033[2J\n" + (char) 0x202E)).isEqualTo("a\u00E7\\u001b[2J\\n\\u202e");
    }

    @Test
    void cutsALongValue() {
        assertThat(SafeText.quoted("x".repeat(1000))).isEqualTo('"' + "x".repeat(60) + "...\"");
    }
}
