package io.levelwire.engine.pricing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TickBacklogTest {
    @Test
    void itsRoomIsGivenBackOnceNoDayWaits() {
        TickBacklog backlog = new TickBacklog();
        backlog.configure(() -> 0, 100_000, () -> {});
        backlog.hold();
        backlog.hold();
        backlog.reserve();

        backlog.release();
        assertThat(backlog.capacity()).isPositive();
        backlog.release();
        assertThat(backlog.capacity()).isZero();
    }
}
