package io.levelwire.gateway.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SlicePacerTest {
    @Test
    void congestionDelaysEachCloseByALimitedTimeInAll() {
        SlicePacer pacer = new SlicePacer();
        long half = SlicePacer.MAX_DELAY_NS / 2;

        assertThat(pacer.admits(true, true, 0)).isFalse();
        assertThat(pacer.admits(true, false, half)).isTrue();
        assertThat(pacer.admits(true, true, 10 * half)).isFalse();
        assertThat(pacer.admits(true, true, 11 * half - 1)).isFalse();
        assertThat(pacer.admits(true, true, 11 * half)).isTrue();

        assertThat(pacer.admits(false, false, 12 * half)).isFalse();
        assertThat(pacer.admits(true, true, 13 * half)).isFalse();
    }
}
