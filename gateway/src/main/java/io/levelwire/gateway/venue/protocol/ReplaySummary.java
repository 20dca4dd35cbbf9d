package io.levelwire.gateway.venue.protocol;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What a user is told at the end of a replay. */
public final class ReplaySummary {
    private static final List<VenueCounter> RARE = List.of(
            VenueCounter.BAD_PACKETS,
            VenueCounter.LOST,
            VenueCounter.REBUILDS,
            VenueCounter.RESETS,
            VenueCounter.BOOK_OVERFLOWS,
            VenueCounter.BAD_PRICES);

    private ReplaySummary() {}

    /** Throws if there was market data and none of it could be named. Warns if a list selected nothing. */
    public static void checkNames(VenueContext context, ProblemReport problems) {
        InstrumentNames names = context.names();
        VenueCounters counters = context.counters();
        if (Stream.of(VenueCounter.TRADES, VenueCounter.QUOTES, VenueCounter.CLOSES, VenueCounter.HALTS)
                .anyMatch(counter -> counters.get(counter) > 0)) {
            return;
        }
        String definitions = "--definitions FILE with a capture of the venue's definitions";
        if (names.unnamedCount() > 0) {
            throw new BadInputException(
                    "no instrument with market data can be named; the first ids are " + names.someUnnamed(),
                    "give --symbols FILE with the columns id,symbol,display_factor, or " + definitions);
        }
        if (names.isSelective() && names.namedCount() == 0) {
            throw new BadInputException(
                    "no instrument can be named, as the venue defines none of the symbols in --symbols",
                    "check their spelling, add an id column, or give " + definitions);
        }
        if (names.isSelective()) {
            problems.warning("the instruments in --symbols have no prices here");
        }
    }

    /** Returns the counts, as a few lines. */
    public static List<String> lines(VenueContext context) {
        VenueCounters counters = context.counters();
        int unnamed = context.names().unnamedCount();
        List<String> lines = new ArrayList<>();
        lines.add("Read " + count(counters.get(VenueCounter.PACKETS), "packet") + ": "
                + count(counters.get(VenueCounter.DUPLICATES), "duplicate")
                + ", " + count(counters.get(VenueCounter.GAPS), "gap") + ", "
                + count(counters.get(VenueCounter.BUSTS), "bust") + ", "
                + count(unnamed, "unnamed instrument") + (unnamed == InstrumentNames.MAX_UNNAMED ? " or more." : "."));
        if (unnamed > 0) {
            lines.add("The first ids without a name are " + context.names().someUnnamed()
                    + "; --symbols or --definitions can name them.");
        }
        for (VenueCounter counter : RARE) {
            if (counters.get(counter) > 0) {
                lines.add(String.format(Locale.ROOT, "%s: %,d.", counter.description(), counters.get(counter)));
            }
        }
        return lines;
    }

    /** Returns a count and a noun, in the plural unless the count is one. */
    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }
}
