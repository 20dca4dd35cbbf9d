package io.levelwire.gateway.table;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PrintableTest {
    @Test
    void escapesControlCharacters() {
        assertThat(Printable.of("a\u00E7\033[2J\n" + (char) 0x202E)).isEqualTo("a\u00E7\\u001b[2J\\n\\u202e");
    }

    @Test
    void cutsALongValue() {
        assertThat(Printable.quoted("x".repeat(1000))).isEqualTo('"' + "x".repeat(60) + "...\"");
    }
}
