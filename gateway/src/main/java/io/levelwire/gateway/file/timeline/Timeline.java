package io.levelwire.gateway.file.timeline;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.engine.input.EndOfDay;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.RowLocations;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;

/**
 * Tick files and close files as one stream of engine inputs.
 *
 * <p>A close has a date but no time, and the indices that use it may be in any time zone. So each date's closes are
 * sent before that date can have begun anywhere; the engine holds them until each index closes. Between ticks that are
 * days apart, the clock advances as history, so that the engine closes those days and discards their prices: memory
 * does not grow with the files.
 */
public final class Timeline implements AutoCloseable {
    /** Receives the inputs in order. */
    public interface Sink {
        /** Receives a trade, a quote or a rate. The buffer is valid during the call only. */
        default void onTick(long timeNs, DirectBuffer buffer, int length, FileLocation location) {}

        /** Receives some of a date's closes, with the row of each symbol. */
        void onCloses(ClosingPrices closes, RowLocations rows);

        /** Called when no tick follows for more than a day after this time. */
        default void onHistory(long timeNs) {}
    }

    /** A day, in any time zone and with an open on the evening before, lies within this much of its UTC midnight. */
    private static final long MARGIN_NS = TimeUnit.DAYS.toNanos(2);

    private final ProblemReport problems;
    private final CloseFiles closes;
    private final List<TickFile> tickFiles;
    private final PriorityQueue<TickFile> ticks;

    private final Optional<LocalDate> firstDate;
    private BiConsumer<ClosingPrices, RowLocations> observer = (batch, rows) -> {};
    private TickWriter writer = new TickWriter();
    private long closesDueNs = Long.MIN_VALUE;

    private long tickRows;
    private boolean badRow;

    /** Checks every close and the first tick of each file. Nothing may be sent if that found an error. */
    public Timeline(List<Path> closeFiles, List<Path> tickPaths, FileConventions conventions, ProblemReport problems) {
        this.problems = problems;
        closes = new CloseFiles(closeFiles, conventions, CloseFiles.MAX_KEPT_ROWS, problems);
        firstDate = closes.nextDate();
        WarningSummary ignoredColumns = new WarningSummary();
        tickFiles = tickPaths.stream()
                .map(path -> new TickFile(path, conventions, problems, ignoredColumns))
                .toList();
        ignoredColumns.reportTo(problems);
        ticks = new PriorityQueue<>(Comparator.comparingLong(TickFile::timeNs).thenComparingInt(tickFiles::indexOf));
        tickFiles.stream().filter(file -> file.timeNs() != TickFile.END).forEach(ticks::add);
    }

    /** Also passes each batch of closes to an observer, as it is sent. */
    public void observeCloses(BiConsumer<ClosingPrices, RowLocations> observer) {
        this.observer = this.observer.andThen(observer);
    }

    /** Gives the ticks a source id and sequence numbers. */
    public void numberAs(int source, long firstSequence) {
        writer = new TickWriter(source, firstSequence);
    }

    /** Returns the last date that has closes. */
    public Optional<LocalDate> lastDate() {
        return closes.lastDate();
    }

    /** Tells whether a row has been reported and left out since the first input was sent. */
    public boolean hasBadRow() {
        return badRow;
    }

    /** Reads the remaining ticks only to report their errors, and runs a step after each. */
    public void checkTicks(Runnable step) {
        for (TickFile file : tickFiles) {
            for (; file.timeNs() != TickFile.END; step.run()) {
                file.skip();
            }
        }
    }

    /** Reads the remaining closes only to report their conflicts. */
    public void checkCloses() {
        for (Optional<LocalDate> date = closes.nextDate(); date.isPresent(); date = closes.nextDate()) {
            closes.take(date.get());
        }
    }

    /** Returns how many tick rows have been sent. */
    public long tickRows() {
        return tickRows;
    }

    /** Sends the next tick or the next date's closes, and tells whether there was any. */
    public boolean sendNext(Sink sink) {
        TickFile file = ticks.peek();
        long tickNs = file == null ? TickFile.END : file.timeNs();
        if (tickNs >= closesDueNs) {
            Optional<LocalDate> date = closes.nextDate();
            closesDueNs = date.map(day -> midnightNs(day) - MARGIN_NS).orElse(TickFile.END);
            if (date.isPresent() && tickNs >= closesDueNs) {
                if (tickNs - MARGIN_NS > closesDueNs && closesDueNs > 0) {
                    sink.onHistory(closesDueNs);
                }
                sendCloses(date.get(), sink);
                return true;
            }
        }
        if (file == null) {
            return false;
        }
        ticks.remove();
        // A time far in the future is detected only when the next row is out of order, so that row is read first.
        TickFile.Tick tick = file.peek();
        long errorsBefore = problems.errors();
        file.skip();
        boolean valid = problems.errors() == errorsBefore;
        badRow |= !valid;
        tickRows++;
        if (valid) {
            tick.send(writer, sink);
        }
        if (file.timeNs() != TickFile.END) {
            ticks.add(file);
        }
        return true;
    }

    /** Sends all that is left, and throws at the first error. */
    public void sendAll(Sink sink) {
        do {
            problems.stopOnErrors();
        } while (sendNext(sink));
    }

    /** Returns the input that ends the last day with a tick or a close. */
    public EndOfDay end() {
        return new EndOfDay(lastDate().orElse(null));
    }

    /** Returns the share of the work that is done, from 0 to 1. */
    public double progress() {
        long bytes = tickFiles.stream().mapToLong(TickFile::size).sum();
        if (bytes > 0) {
            return tickFiles.stream().mapToDouble(TickFile::bytesRead).sum() / bytes;
        }
        return closes.nextDate()
                .map(next -> (double) ChronoUnit.DAYS.between(firstDate.orElseThrow(), next)
                        / (1
                                + ChronoUnit.DAYS.between(
                                        firstDate.orElseThrow(), lastDate().orElseThrow())))
                .orElse(1.0);
    }

    @Override
    public void close() {
        closes.close();
        tickFiles.forEach(TickFile::close);
    }

    private void sendCloses(LocalDate date, Sink sink) {

        long errorsBefore = problems.errors();
        List<CloseFile.Row> rows = closes.take(date);
        badRow |= problems.errors() > errorsBefore;
        for (int from = 0; from < rows.size(); from += ClosingPrices.MAX_ENTRIES) {
            List<CloseFile.Row> part = rows.subList(from, Math.min(rows.size(), from + ClosingPrices.MAX_ENTRIES));
            List<ClosingPrices.Entry> entries = new ArrayList<>(part.size());
            part.forEach(row -> entries.add(row.entry()));
            ClosingPrices batch = new ClosingPrices(date, entries);
            RowLocations locations = symbol -> part.stream()
                    .filter(row -> row.entry().symbol().equals(symbol))
                    .map(CloseFile.Row::location)
                    .findFirst()
                    .orElse(null);
            observer.accept(batch, locations);
            sink.onCloses(batch, locations);
        }
    }

    private static long midnightNs(LocalDate date) {
        return TimeUnit.DAYS.toNanos(date.toEpochDay());
    }
}
