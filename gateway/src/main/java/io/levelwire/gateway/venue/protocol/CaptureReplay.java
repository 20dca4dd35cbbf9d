package io.levelwire.gateway.venue.protocol;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenuePacket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Streams files through a venue's handler, a packet at each step. Captures are merged by capture time, so lines A and B may be in
 * files of their own. A venue's own files have no such time: they are read in the order given, and before any capture.
 *
 * <p>Bad input throws a {@link BadInputException} with the file and the packet's number. Not thread-safe.
 */
public final class CaptureReplay implements AutoCloseable {
    private record QueuedFile(CaptureCursor cursor, int order) implements Comparable<QueuedFile> {
        @Override
        public int compareTo(QueuedFile other) {
            int byTime = Long.compare(
                    cursor.packet().arrivalNs(), other.cursor.packet().arrivalNs());
            return byTime != 0 ? byTime : Integer.compare(order, other.order);
        }
    }

    private final List<CaptureCursor> cursors = new ArrayList<>();
    private final PriorityQueue<QueuedFile> queue = new PriorityQueue<>();
    private final Venue venue;
    private final InstrumentNames names;
    private final ProblemReport problems;
    private final VenueCounters counters;
    private final VenueHandler handler;
    private final BadPacketPolicy policy;
    private @Nullable QueuedFile current;
    private boolean isFinished;

    /** Checks the start of each file. */
    CaptureReplay(List<Path> files, VenueRequest request, VenueContext context, ProblemReport problems) {
        this.problems = problems;
        venue = request.venue();
        names = context.names();
        counters = context.counters();
        policy = new BadPacketPolicy(request.venue(), request.skipsBadPackets(), counters, problems);
        try {
            for (Path file : files) {
                CaptureCursor cursor = new CaptureCursor(file, request.venue(), problems);
                cursors.add(cursor);
                if (cursor.advance()) {
                    checkDate(cursor, request.venue(), context);
                    queue.add(new QueuedFile(cursor, cursors.size()));
                    cursor.suspend();
                } else {
                    problems.warning(FileLocation.of(file) + ": the file has no UDP packets and no records");
                }
            }
            handler = request.venue().newHandler(context);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Passes on the next packet. After the last it finishes the handler, and returns false. */
    public boolean step() {
        QueuedFile due = nextDue();
        current = due;
        if (due == null) {
            if (!isFinished) {
                isFinished = true;
                handler.finish();
                policy.finish();
                warnOfUnscaledPrices();
            }
            return false;
        }
        CaptureCursor cursor = due.cursor();
        counters.increment(VenueCounter.PACKETS);
        String fault = cursor.damage() == null ? offer(cursor) : cursor.damage();
        if (fault == null) {
            policy.onValid(cursor.packet());
        } else {
            policy.onRefused(cursor, fault);
        }
        return true;
    }

    /** Returns the share of the files' bytes that has been read, from 0 to 1. */
    public double progress() {
        long size = cursors.stream().mapToLong(CaptureCursor::size).sum();
        return size == 0
                ? 0
                : (double) cursors.stream().mapToLong(CaptureCursor::bytesRead).sum() / (double) size;
    }

    @Override
    public void close() {
        cursors.forEach(CaptureCursor::close);
    }

    private void warnOfUnscaledPrices() {
        String symbols = venue.needsDisplayFactor() ? names.somePricedWithoutFactor() : "";
        if (!symbols.isEmpty()) {
            problems.warning(
                    "no display factor is known for " + SafeText.of(symbols)
                            + ", so prices are as on the wire, where 2078.00 may be 207800; give display_factor in --symbols, or --definitions");
        }
    }

    private static void checkDate(CaptureCursor cursor, Venue venue, VenueContext context) {
        if (cursor.packet().kind() == VenuePacket.Kind.FILE_RECORD && venue.fileNeedsDate() && context.date() == null) {
            throw new BadInputException(
                    cursor.path(),
                    "the times in this file have no date",
                    "give the trading day, as in --date 2020-01-30");
        }
    }

    private @Nullable QueuedFile nextDue() {
        QueuedFile last = current;
        if (last != null && last.cursor().advance()) {
            QueuedFile rival = queue.peek();
            if (rival == null || last.compareTo(rival) < 0) {
                return last;
            }
            queue.add(last);
        }
        QueuedFile due = queue.poll();
        while (due != null && !due.cursor().resume()) {
            due = queue.poll();
        }
        return due;
    }

    /** Returns why the handler refuses a packet, or null. */
    private @Nullable String offer(CaptureCursor cursor) {
        VenuePacket packet = cursor.packet();
        try {
            handler.onPacket(packet);
            // A channel that has gone quiet must not keep its packets waiting while the others move on.
            handler.onTime(packet.arrivalNs());
            return null;
        } catch (MalformedPacketException e) {
            String remedy = e.remedy();
            if (remedy != null) {
                throw new BadInputException(cursor.place() + ": " + e.getMessage(), remedy);
            }
            return String.valueOf(e.getMessage());
        }
    }
}
