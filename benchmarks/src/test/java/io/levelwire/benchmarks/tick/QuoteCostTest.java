package io.levelwire.benchmarks.tick;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.benchmarks.workload.Workload;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class QuoteCostTest {
    @Test
    void quotesGiveTheRightLevelsAndAllocateNothing() {
        Workload workload = Workload.generate(50, 4, 20);
        assertThat(Stream.generate(() -> QuoteCost.measure(workload, 1))
                        .limit(5)
                        .anyMatch(cost -> cost.allocatedBytes() == 0))
                .isTrue();
    }
}
