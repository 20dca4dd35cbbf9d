package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Flags;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives the prices that were made in mid-day the last trades that other indices have seen, under other hours or limits. */
public final class EarlierTrades {
    private EarlierTrades() {}

    /** Passes each sound last trade in some connected states to their prices of the same instrument that have had none. */
    public static void share(List<IntradayState> states) {
        List<LastTradePrice> prices = states.stream()
                .flatMap(state -> state.instrumentPrices().stream())
                .filter(LastTradePrice.class::isInstance)
                .map(LastTradePrice.class::cast)
                .toList();
        Map<Long, LastTradePrice> traded = new HashMap<>();
        prices.stream()
                .filter(price -> price.flags() == 0 && price.lastTrade() != InstrumentPrice.NONE)
                .forEach(price -> traded.putIfAbsent(price.key, price));
        for (LastTradePrice price : prices) {
            LastTradePrice source = traded.get(price.key);
            if (source != null
                    && price.flags() == Flags.CARRIED
                    && source.updatedNs() >= price.intraday.day().startNs()) {
                price.onTrade(source.lastTrade() / 2, source.updatedNs());
            }
        }
    }
}
