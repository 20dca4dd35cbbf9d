package io.levelwire.gateway.venue.book;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.testing.Seeds;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class OrderBookTest {
    private record Order(boolean isBuy, long price, long size) {}

    @Test
    void itEqualsAPlainMapUnderRandomOrders() {
        Random random = Seeds.random();
        OrderBook book = new OrderBook(new OrderLimit(Integer.MAX_VALUE));
        Map<Long, Order> plain = new HashMap<>();
        for (int step = 0; step < 30_000; step++) {
            long id = random.nextInt(300) * 1_000_003L;
            Order known = plain.get(id);
            int order = book.find(id);
            assertThat(order == OrderBook.NO_ORDER).isEqualTo(known == null);
            if (random.nextInt(500) == 0) {
                boolean isBuy = random.nextBoolean();
                book.clear(isBuy);
                plain.values().removeIf(resting -> resting.isBuy() == isBuy);
            } else if (known == null || random.nextInt(4) == 0) {
                Order added = new Order(random.nextBoolean(), random.nextInt(400) - 50, 1 + random.nextInt(9));
                assertThat(book.put(id, added.isBuy(), added.price(), added.size()))
                        .isTrue();
                plain.put(id, added);
            } else {
                assertThat(book.price(order)).isEqualTo(known.price());
                long taken = 1L + random.nextInt(9);
                book.reduce(order, taken);
                plain.compute(
                        id,
                        (key, old) ->
                                taken >= old.size() ? null : new Order(old.isBuy(), old.price(), old.size() - taken));
            }
            assertThat(book.orderCount()).isEqualTo(plain.size());
            assertThat(book.bid()).isEqualTo(prices(plain, true).max().orElse(Prices.WITHDRAWN));
            assertThat(book.ask()).isEqualTo(prices(plain, false).min().orElse(Prices.WITHDRAWN));
        }
    }

    @Test
    void booksShareOneLimitOnOrders() {
        OrderLimit limit = new OrderLimit(1);
        OrderBook first = new OrderBook(limit);
        OrderBook second = new OrderBook(limit);

        assertThat(first.put(1, true, 10, 1)).isTrue();
        assertThat(second.put(1, true, 10, 1)).isFalse();
        first.clear();
        assertThat(second.put(1, true, 10, 1)).isTrue();
    }

    @Test
    void aSideHasALimitOnPrices() {
        OrderBook book = new OrderBook(new OrderLimit(Integer.MAX_VALUE));
        for (int i = 0; i < PriceLevels.MAX_LEVELS; i++) {
            book.put(i, true, i, 1);
        }

        assertThat(book.put(-1, true, PriceLevels.MAX_LEVELS, 1)).isFalse();
        assertThat(book.put(-1, true, 0, 1)).isTrue();
    }

    private static LongStream prices(Map<Long, Order> orders, boolean isBuy) {
        return orders.values().stream().filter(order -> order.isBuy() == isBuy).mapToLong(Order::price);
    }
}
