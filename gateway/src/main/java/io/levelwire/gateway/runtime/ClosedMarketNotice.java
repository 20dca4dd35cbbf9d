package io.levelwire.gateway.runtime;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.machine.EngineInspector;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells an operator why an appliance that starts outside all trading hours gives no levels. */
final class ClosedMarketNotice {
    private record Opening(String index, ZoneId zone, TradingDay day) {}

    private ClosedMarketNotice() {}

    /** Returns the notice, unless an index is trading at the engine's time. */
    static Optional<String> of(Engine engine) {
        EngineInspector inspector = engine.inspector();
        Optional<Opening> first = inspector
                .ids()
                .flatMap(id -> Stream.ofNullable(inspector.index(Symbols.key(id))))
                .flatMap(index -> Stream.ofNullable(index.dueDay())
                        .map(date -> new Opening(
                                index.terms().id(),
                                ZoneId.of(index.terms().hours().timeZone()),
                                inspector.day(index, date))))
                .filter(opening -> opening.day().closeNs() > engine.timeNs())
                .min(Comparator.comparingLong(opening -> opening.day().openNs()));
        if (first.isPresent() && first.get().day().openNs() <= engine.timeNs()) {
            return Optional.empty();
        }
        return Optional.of("No index is trading now, so ticks give no levels."
                + first.map(opening -> " " + opening.index() + " opens at "
                                + Instant.ofEpochSecond(0, opening.day().openNs())
                                        .atZone(opening.zone())
                                        .toOffsetDateTime()
                                + ".")
                        .orElse(""));
    }
}
