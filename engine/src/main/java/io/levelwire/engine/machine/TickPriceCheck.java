package io.levelwire.engine.machine;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.version.RuleChange;

/** Tells which of a tick's prices and exchange rates can be real. Hot: allocates nothing. */
final class TickPriceCheck {
    private final InstrumentRegistry instruments;
    private final OutputWriter outputs;

    TickPriceCheck(EngineContext context) {
        instruments = context.instruments();
        outputs = context.outputs();
    }

    /** Tells whether a price is one that any instrument can have. */
    static boolean isUsualPrice(long price) {
        return price > 0 && price <= Prices.MAX;
    }

    /** Vendors send 0 for a share that has no price. A future can trade there. */
    boolean isNoPrice(long key, long price) {
        return price == 0 && instruments.isShare(key) && outputs.version().has(RuleChange.ZERO_IS_NO_PRICE);
    }

    boolean isPrice(long key, long price) {
        return price >= 0 ? price <= Prices.MAX : price >= -Prices.MAX && !instruments.isShare(key);
    }

    static boolean isRate(long rate) {
        return rate > 0 && rate <= Prices.MAX_RATE;
    }

    /** Tells whether a side of a quote has no price. */
    static boolean isAbsent(long side) {
        return side == Prices.NO_NEWS || side == Prices.WITHDRAWN;
    }
}
