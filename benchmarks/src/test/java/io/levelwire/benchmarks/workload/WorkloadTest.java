package io.levelwire.benchmarks.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WorkloadTest {
    private static final Workload WIDE = Workload.wide();

    @Test
    void wideHasItsStatedSize() {
        assertThat(WIDE.closesCents()).hasSize(10_000);
        assertThat(WIDE.baskets()).hasSize(1_000).allMatch(basket -> basket.size() == 100);
        assertThat(WIDE.lap()).hasSize(Workload.LAP_TICKS);
    }

    @Test
    void isTheSameEveryTime() {
        assertThat(Workload.wide()).isEqualTo(WIDE);
    }

    @Test
    void everyTradeChangesItsPriceAndTheLapEndsWhereItBegan() {
        List<Long> prices = new ArrayList<>(WIDE.closesCents());
        for (Workload.Trade trade : WIDE.lap()) {
            long before = prices.set(trade.instrument(), trade.priceCents());
            assertThat(trade.priceCents()).isPositive().isNotEqualTo(before);
        }
        assertThat(prices).isEqualTo(WIDE.closesCents());
    }
}
