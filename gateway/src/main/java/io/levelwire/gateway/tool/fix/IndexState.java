package io.levelwire.gateway.tool.fix;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.error.SafeText;
import org.jspecify.annotations.Nullable;

/**
 * A copy of an index's level, which may cross threads. Values are scaled, or {@link IndexLevel#NONE}.
 *
 * @param key the symbol in its canonical form
 * @param symbol the id, with any control character escaped
 */
record IndexState(
        String key,
        String symbol,
        String name,
        String currency,
        long timeNs,
        long level,
        int decimals,
        Status status,
        int flags,
        long open,
        long high,
        long low,
        long change) {
    static IndexState of(IndexLevel index, @Nullable IndexState earlier) {
        String symbol = earlier == null ? SafeText.of(index.id()) : earlier.symbol;
        return new IndexState(
                earlier == null ? Symbols.canonical(symbol) : earlier.key,
                symbol,
                index.name(),
                index.currency(),
                index.timeNs(),
                index.scaledLevel(),
                index.decimals(),
                index.status(),
                index.flags(),
                index.scaledOpen(),
                index.scaledHigh(),
                index.scaledLow(),
                index.scaledChange());
    }

    boolean isLevelOf(IndexLevel index) {
        return timeNs == index.timeNs()
                && level == index.scaledLevel()
                && status == index.status()
                && flags == index.flags();
    }

    /** Tells whether the level is a close or the index's last, which stays true while the appliance is silent. */
    boolean isClosed() {
        return status == Status.PRELIMINARY_CLOSE
                || status == Status.CLOSE
                || status == Status.CORRECTED
                || status == Status.ENDED;
    }
}
