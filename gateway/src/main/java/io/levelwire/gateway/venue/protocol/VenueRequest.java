package io.levelwire.gateway.venue.protocol;

import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.VenueListener;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a user wants a venue's packets read.
 *
 * @param symbols a list that names and selects instruments
 * @param definitions captures that are read for their names only
 * @param skipsBadPackets whether a bad packet in a file counts as lost, and not as an error
 */
public record VenueRequest(
        Venue venue,
        @Nullable Path symbols,
        List<Path> definitions,
        @Nullable LocalDate date,
        boolean skipsBadPackets) {
    private static final VenueListener DISCARD = new VenueListener() {
        @Override
        public void onTrade(long timeNs, VenueInstrument instrument, long price, long size) {}

        @Override
        public void onQuote(long timeNs, VenueInstrument instrument, long bid, long ask) {}
    };

    /** Reads the list and the definitions, and returns a context with their names and the date. */
    public VenueContext newContext(VenueListener listener, ProblemReport problems) {
        InstrumentNames names = new InstrumentNames(symbols == null ? List.of() : SymbolsFile.read(symbols, problems));
        for (Path file : definitions) {
            try (CaptureReplay replay =
                    replay(List.of(file), VenueContext.of(names, DISCARD).withDate(date), problems)) {
                while (replay.step()) {
                    // The names are all that is kept.
                }
            }
        }
        if (!definitions.isEmpty() && names.namedCount() == 0) {
            problems.warning(
                    "--definitions names no instrument" + (names.isSelective() ? " that --symbols selects" : ""));
        }
        names.forgetMarketData();
        return VenueContext.of(names, listener).withDate(date);
    }

    /** Opens files, to stream them through a new handler. */
    public CaptureReplay replay(List<Path> files, VenueContext context, ProblemReport problems) {
        return new CaptureReplay(files, this, context, problems);
    }
}
