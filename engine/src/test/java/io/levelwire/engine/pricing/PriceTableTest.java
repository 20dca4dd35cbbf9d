package io.levelwire.engine.pricing;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.testing.Seeds;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PriceTableTest {
    @Test
    void itFindsEveryPriceThroughGrowthAndRemovalEvenThatOfKeyZero() {
        Random random = Seeds.random();
        EngineContext context = EngineContext.create((buffer, offset, length) -> {});
        TradingDay day = new TradingDay(LocalDate.EPOCH, 0, 0, 1, 1, 2, 3, ZoneOffsets.of(ZoneId.of("UTC")));
        IntradayState intraday = new IntradayState(
                day, 0, context.clock(), context.tickRouter(), context.instruments(), context.outputs());
        PriceTable table = new PriceTable();
        Map<Long, List<InstrumentPrice>> expected = new HashMap<>();
        for (int step = 0; step < 20_000; step++) {
            long key = random.nextLong(-1, step / 20 + 1) << 40;
            List<InstrumentPrice> prices = expected.computeIfAbsent(key, absent -> new ArrayList<>());
            assertThat(Stream.iterate(table.firstPrice(table.find(key)), Objects::nonNull, price -> price.next)
                            .toList())
                    .isEqualTo(prices);

            if (prices.isEmpty() || random.nextBoolean()) {
                prices.add(0, new TimeWeightedAverage(key, intraday, 0, 1));
                table.add(prices.get(0));
            } else {
                table.remove(prices.remove(random.nextInt(prices.size())));
            }
        }
    }
}
