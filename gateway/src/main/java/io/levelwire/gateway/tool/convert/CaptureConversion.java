package io.levelwire.gateway.tool.convert;

import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.VenueListener;
import io.levelwire.gateway.venue.protocol.CaptureReplay;
import io.levelwire.gateway.venue.protocol.ReplaySummary;
import io.levelwire.gateway.venue.protocol.VenueRequest;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Streams captures into a folder's ticks, its closes, or both. */
public final class CaptureConversion implements VenueListener {
    private final ProblemReport problems;
    private final @Nullable TickRows ticks;
    private final @Nullable CloseRows closes;

    /** Creates one that writes to the outputs that are given. The caller closes them. */
    public CaptureConversion(@Nullable Writer ticksOut, @Nullable Writer closesOut, ProblemReport problems) {
        this.problems = problems;
        SymbolCells symbols = new SymbolCells(problems);
        ticks = ticksOut == null ? null : new TickRows(ticksOut, symbols);
        closes = closesOut == null ? null : new CloseRows(closesOut, symbols, problems);
    }

    /**
     * Converts the files, and returns a summary. After an error the ticks before it have been written.
     *
     * @param watcher gives what is called after each packet, to show progress and to tell whether to go on
     */
    public List<String> run(List<Path> files, VenueRequest request, Function<CaptureReplay, BooleanSupplier> watcher) {
        VenueContext context = request.newContext(this, problems);
        try (CaptureReplay replay = request.replay(files, context, problems)) {
            BooleanSupplier goesOn = watcher.apply(replay);
            while (replay.step()) {
                if (!goesOn.getAsBoolean()) {
                    return List.of();
                }
            }
        } finally {
            if (ticks != null && ticks.count() > 0) {
                ticks.flush();
            }
        }
        ReplaySummary.checkNames(context, problems);
        List<String> written = new ArrayList<>();
        if (ticks != null) {
            ticks.flush();
            written.add(ReplaySummary.count(ticks.count(), "tick"));
            warnOfWhatTicksLack(context.counters());
        }
        if (closes != null) {
            closes.finish();
            written.add(ReplaySummary.count(closes.count(), "close"));
        }
        List<String> summary = new ArrayList<>(ReplaySummary.lines(context));
        summary.add("Converted to " + String.join(" and ", written) + ".");
        if (closes == null && context.counters().get(VenueCounter.CLOSES) > 0) {
            summary.add("There are closes too, which --closes prints.");
        }
        return summary;
    }

    public long tickCount() {
        return ticks == null ? 0 : ticks.count();
    }

    public long closeCount() {
        return closes == null ? 0 : closes.count();
    }

    @Override
    public void onTrade(long timeNs, VenueInstrument instrument, long price, long size) {
        if (ticks != null) {
            ticks.trade(timeNs, instrument, price, size);
        }
    }

    @Override
    public void onQuote(long timeNs, VenueInstrument instrument, long bid, long ask) {
        if (ticks != null) {
            ticks.quote(timeNs, instrument, bid, ask);
        }
    }

    @Override
    public void onClose(long timeNs, VenueInstrument instrument, int epochDay, long price) {
        if (closes != null) {
            closes.close(timeNs, instrument, epochDay, price);
        }
    }

    private void warnOfWhatTicksLack(VenueCounters counters) {
        if (counters.get(VenueCounter.GAPS) > 0) {
            problems.warning(
                    "a ticks file cannot mark a gap, so calc will not flag the levels after one; feed --protocol does");
        }
        if (counters.get(VenueCounter.BUSTS) > 0) {
            problems.warning("the trades that the exchange took back stay in the ticks");
        }
    }
}
