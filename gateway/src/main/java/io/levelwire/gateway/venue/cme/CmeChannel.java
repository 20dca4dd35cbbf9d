package io.levelwire.gateway.venue.cme;

import io.levelwire.gateway.venue.LineArbiter;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenuePacket;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;

/** One channel's incremental feed: its lines merged, its gaps and restarts, and the snapshots that wait for it. */
final class CmeChannel implements LineArbiter.Receiver {
    /** How much later than its first copy a packet must have been sent for its number to be taken as a new one. */
    private static final long RESTART_AFTER_NS = 1_000_000_000;

    /** What is known of an instrument that has had no entry yet. */
    private enum History {
        /** Nothing: the channel was joined late. */
        LATE_START,
        /** The packets began with number 1. */
        FROM_START,
        /** Its book is empty: no packet is missing since a reset. */
        RESET,
        /** The packets began with number 1 or a reset, but some are lost. */
        GAPPED
    }

    private final InstrumentBooks books;
    private final VenueCounters counters;
    private final LineArbiter arbiter;
    private final IncrementalDecoder decoder;
    private final List<InstrumentBook> waitingSnapshots = new ArrayList<>();
    private long firstWaitingSnapshot = Long.MAX_VALUE;
    private History history = History.LATE_START;

    /** The number since which no packet is missing. */
    private long unbrokenFrom;

    private long resetSequence;
    private long sendTimeNs;

    // The packet that showed the last restart, and the send time of the one before it.
    private long restartSequence;
    private long restartNs = Long.MIN_VALUE;
    private long beforeRestartNs = Long.MIN_VALUE;

    CmeChannel(VenueContext context, InstrumentBooks books, DefinitionDecoder definitions) {
        this.books = books;
        counters = context.counters();
        arbiter = new LineArbiter(this, context);
        decoder = new IncrementalDecoder(this, books, definitions, context.output());
    }

    /** Returns the number that is expected next, or -1 before the first packet. */
    long next() {
        return arbiter.next();
    }

    /** Takes a checked packet of either line. */
    void offer(VenuePacket packet, int content) {
        long sequence = CmeFraming.sequence(packet.buffer(), packet.offset());
        long next = arbiter.next();
        if (sequence == next
                || admits(sequence, next, CmeFraming.sendTimeNs(packet.buffer(), packet.offset()), content)) {
            arbiter.offer(sequence, 1, packet);
        } else {
            counters.increment(VenueCounter.DUPLICATES);
        }
    }

    /** Notices the first packet and a restart, and keeps out the slower line's packets from before a restart. */
    private boolean admits(long sequence, long next, long sentNs, int content) {
        if (next < 0) {
            unbrokenFrom = sequence;
            history = sequence == 1 ? History.FROM_START : History.LATE_START;
        } else if (sentNs < restartNs && (sequence > restartSequence || sentNs <= beforeRestartNs)) {
            return false;
        } else if (sequence < next && sentNs > sendTimeNs) {
            // Both lines' copies have one send time, so an old number with a new time is no copy.
            boolean isMarked = (sequence == 1 || (content & PacketCheck.CHANNEL_RESET) != 0) && sequence < next - 1;
            if (isMarked || sentNs - sendTimeNs > RESTART_AFTER_NS) {
                restart(sequence, sentNs);
            }
        }
        return true;
    }

    private void restart(long sequence, long sentNs) {
        arbiter.restartAt(Math.min(sequence, 1));
        restartSequence = sequence;
        restartNs = sentNs;
        beforeRestartNs = sendTimeNs;
        sendTimeNs = sentNs;
        unbrokenFrom = 1;
        dropSnapshots();
        reset(0, decoder.timeNs());
    }

    void onTime(long nowNs) {
        arbiter.onTime(nowNs);
    }

    void flush() {
        arbiter.flush();
    }

    @Override
    public void onPacket(long sequence, int repeated, DirectBuffer buffer, int offset, int length) {
        sendTimeNs = CmeFraming.sendTimeNs(buffer, offset);
        decoder.decode(sequence, buffer, offset, length);
        if (sequence >= firstWaitingSnapshot) {
            useSnapshots(sequence);
        }
    }

    @Override
    public void onGap(long from, long to) {
        doubtBooks();
        unbrokenFrom = to;
        history = history == History.LATE_START ? history : History.GAPPED;
        useSnapshots(to - 1);
    }

    /** Empties every book. A restart and the reset that follows it count as one. */
    void reset(long sequence, long timeNs) {
        boolean isRepeated = sequence > 0 && resetSequence == 0 && history == History.RESET;
        counters.add(VenueCounter.RESETS, isRepeated ? 0 : 1);
        history = History.RESET;
        resetSequence = sequence;
        List<InstrumentBook> all = books.all();
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i).channel == this) {
                all.get(i).reset(timeNs);
                decoder.touch(all.get(i));
            }
        }
    }

    /** Takes in a book at its first entry on this channel. */
    void adopt(InstrumentBook book, long rptSeq, long timeNs) {
        book.channel = this;
        if (book.hasEntries()) {
            return;
        }
        if (history == History.RESET || (history != History.LATE_START && rptSeq == 1)) {
            book.reset(timeNs);
        } else if (history == History.GAPPED) {
            book.lose(timeNs, true);
        }
    }

    /** Takes over the books of what has turned out to be another line of this channel, and is not ahead of it. */
    void absorb(CmeChannel line) {
        line.flush();
        if (line.next() >= 0 && line.next() < unbrokenFrom) {
            line.doubtBooks();
        }
        line.decoder.dropEvent();
        line.dropSnapshots();
        for (InstrumentBook book : books.all()) {
            if (book.channel == line) {
                book.channel = this;
            }
        }
    }

    /** Uses a book's snapshot, at once or when the packets have caught up with it. */
    void onSnapshot(InstrumentBook book, BookSnapshot snapshot) {
        book.channel = this;
        if (next() < 0) {
            book.rebuild(snapshot, true, true, 0);
        } else if (snapshot.sequence < next()) {
            use(book, snapshot);
        } else {
            firstWaitingSnapshot = Math.min(firstWaitingSnapshot, snapshot.sequence);
            if (!snapshot.isWaiting) {
                snapshot.isWaiting = true;
                waitingSnapshots.add(book);
            }
        }
    }

    private void use(InstrumentBook book, BookSnapshot snapshot) {
        if (snapshot.sequence >= resetSequence) {
            if (!book.hasEntries() && history == History.GAPPED) {
                // Its first entries are lost, a trade perhaps among them.
                book.lose(decoder.timeNs(), snapshot.rptSeq > 0);
            }
            book.rebuild(snapshot, snapshot.sequence + 1 >= unbrokenFrom, false, decoder.timeNs());
        }
    }

    private void useSnapshots(long through) {
        firstWaitingSnapshot = Long.MAX_VALUE;
        int kept = 0;
        for (int i = 0; i < waitingSnapshots.size(); i++) {
            InstrumentBook book = waitingSnapshots.get(i);
            BookSnapshot snapshot = book.snapshot();
            if (snapshot != null && snapshot.sequence > through) {
                firstWaitingSnapshot = Math.min(firstWaitingSnapshot, snapshot.sequence);
                waitingSnapshots.set(kept++, book);
            } else if (snapshot != null) {
                snapshot.isWaiting = false;
                use(book, snapshot);
            }
        }
        while (waitingSnapshots.size() > kept) {
            waitingSnapshots.remove(waitingSnapshots.size() - 1);
        }
    }

    private void dropSnapshots() {
        for (int i = 0; i < waitingSnapshots.size(); i++) {
            BookSnapshot snapshot = waitingSnapshots.get(i).snapshot();
            if (snapshot != null) {
                snapshot.isWaiting = false;
            }
        }
        waitingSnapshots.clear();
        firstWaitingSnapshot = Long.MAX_VALUE;
    }

    private void doubtBooks() {
        decoder.dropEvent();
        List<InstrumentBook> all = books.all();
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i).channel == this) {
                all.get(i).onGap(decoder.timeNs());
            }
        }
    }
}
