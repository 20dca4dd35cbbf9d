package io.levelwire.engine.machine;

import static io.levelwire.engine.rig.ActionBuilder.dividend;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** One good message of each kind, for a rig that is {@linkplain Rig#opened opened}. */
final class Samples {
    static final long TIME_NS = Notation.timeNs("2024-01-03T10:30");

    private Samples() {}

    static List<byte[]> marketData() {
        return List.of(
                Wire.trade(TIME_NS, "A", "51"),
                Wire.quote(TIME_NS, "B", "24", "27"),
                Wire.fx(TIME_NS, "EUR/USD", "1.1", "1.0", "1.2"),
                Wire.clock(TIME_NS, false),
                Wire.bytes(Notation.closes("2024-01-03", "A=52 B=26 EUR/USD=1.2 ESH2024=101")));
    }

    static List<byte[]> reference() {
        LocalDate today = LocalDate.of(2024, 1, 3);
        return Stream.of(
                        new TradingCalendar(
                                "SHORT",
                                today,
                                today.plusDays(20),
                                new TreeSet<>(Set.of(today.plusDays(1))),
                                new TreeMap<>(Map.of(today, LocalTime.NOON)),
                                new TreeSet<>(Set.of(today.plusDays(2)))),
                        new ZoneOffsets("Simulated", 3600, List.of(new ZoneOffsets.Change(1_704_300_000, 7200))),
                        new Listing("C", "EUR", "DE", today),
                        basket("A=0.4 B=0.6").byWeight().on("2024-01-03"),
                        dividend("2024-01-04", "A", "1").tax("0.1").id("E1"),
                        equity(terms("NEW").baseDate(today)).withholding("US=0.3"),
                        futures(terms("NEXT").baseDate(today)),
                        new Loaded())
                .map(Wire::bytes)
                .toList();
    }
}
