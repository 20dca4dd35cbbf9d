package io.levelwire.gateway.venue.b3;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.gateway.venue.BookStatus;
import io.levelwire.gateway.venue.InstrumentTerms;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.VenueOutput;
import io.levelwire.gateway.venue.b3.B3Instrument.Book;
import io.levelwire.gateway.venue.book.OrderLimit;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** A channel's books, and which of them can be trusted after a late start, a gap, a reset or a snapshot. */
final class ChannelBooks {
    private final VenueContext context;
    private final VenueOutput output;
    private final OrderLimit limit;
    private final ChangeQueue queue;
    private final Long2ObjectHashMap<B3Instrument> byId = new Long2ObjectHashMap<>();
    private final List<B3Instrument> instruments = new ArrayList<>();
    private final List<B3Instrument> touched = new ArrayList<>();
    private final BookChange change = new BookChange();
    private boolean isStarted;
    private int version;
    private long restartSentNs;
    private long sequence;
    private long timeNs;

    /** The last packet that was lost, or was before a late start. */
    private long missedSequence;

    /** Whether all packets have come since the books were empty. */
    private boolean isWhole = true;

    private boolean hasGap;
    private boolean hasLeftOut;

    ChannelBooks(VenueContext context, OrderLimit limit) {
        this.context = context;
        this.limit = limit;
        output = context.output();
        queue = new ChangeQueue(context.limits().recoveryBytes());
    }

    List<B3Instrument> instruments() {
        return instruments;
    }

    long sequence() {
        return sequence;
    }

    /** Returns the time of the latest incremental message. */
    long timeNs() {
        return timeNs;
    }

    /** Returns the time for what is not an event, such as a snapshot. Its send time would raise those of the next events. */
    long timeOr(long sentNs) {
        return timeNs == 0 ? Math.max(0, sentNs) : timeNs;
    }

    void advance(long newSequence, long eventNs, long sentNs) {
        sequence = newSequence;
        timeNs = eventNs == 0 ? timeOr(sentNs) : eventNs;
    }

    /** Returns an instrument, or null if it has no name or is not selected. */
    @Nullable
    B3Instrument find(long id) {
        B3Instrument known = byId.get(id);
        if (known != null) {
            return known;
        }
        VenueInstrument name = context.names().find(id);
        if (name == null) {
            return null;
        }
        B3Instrument added = add(name);
        // Its definition may have been in another file, which does not say which channel is its own.
        InstrumentTerms terms = context.names().terms(id);
        added.group = terms == null ? added.group : (int) terms.group();
        return added;
    }

    void leaveOut(long id) {
        hasLeftOut = true;
        noteUnnamed(id);
    }

    void noteUnnamed(long id) {
        if (!context.names().isSelective()) {
            context.names().noteUnnamed(id);
            context.counters().increment(VenueCounter.UNNAMED_MESSAGES);
        }
    }

    /** Gives a number the name from its definition, or none. Under a new name it starts afresh. */
    @Nullable
    B3Instrument rename(long id, @Nullable VenueInstrument name, boolean wasNamed) {
        B3Instrument known = byId.get(id);
        if (known != null && known.name.equals(name)) {
            return known;
        }
        if (known != null) {
            touched.remove(known);
            if (known.state != Book.UNSEEN) {
                output.quote(timeNs, known.name, Prices.WITHDRAWN, Prices.WITHDRAWN);
            }
            restart(known);
            instruments.remove(known);
            byId.remove(id);
        }
        if (name == null) {
            return null;
        }
        B3Instrument added = add(name);
        if ((known != null && sequence > 0) || (hasLeftOut && !wasNamed)) {
            // Some of the messages so far may have been its own.
            added.state = Book.WHOLE;
            added.isDoubted = true;
            added.neededSequence = Math.max(missedSequence, sequence);
        }
        return added;
    }

    /** Takes the start of a numbering. The books carry on, if each instrument's {@code rptSeq} does. */
    void onStart(int newVersion, long first, long sentNs) {
        missedSequence = first - 1;
        isWhole &= first == 1;
        for (int i = 0; i < instruments.size(); i++) {
            B3Instrument instrument = instruments.get(i);
            queue.discard(instrument);
            instrument.neededSequence = missedSequence;
            if (isStarted || (instrument.snapshotVersion != 0 && instrument.snapshotVersion != newVersion)) {
                instrument.snapshotSequence = 0;
            }
            if (instrument.state == Book.WHOLE && instrument.snapshotSequence < missedSequence) {
                instrument.isDoubted = true;
            }
            instrument.isRenumbered = isStarted;
            instrument.suspensionSequence = 0;
        }
        restartSentNs = isStarted ? sentNs : 0;
        isStarted = true;
        version = newVersion;
        sequence = missedSequence;
    }

    void onGap(long lastLost) {
        missedSequence = lastLost;
        isWhole = false;
        hasGap = true;
        for (int i = 0; i < instruments.size(); i++) {
            B3Instrument instrument = instruments.get(i);
            output.bookStatus(timeNs, instrument.name, BookStatus.UNKNOWN);
            if (instrument.snapshotSequence >= lastLost && instrument.state == Book.WHOLE) {
                output.bookStatus(timeNs, instrument.name, BookStatus.REBUILT);
                quote(instrument, timeNs);
            } else {
                doubt(instrument);
            }
        }
    }

    /** Takes the sequence number of an instrument's message, which tells whether a gap had anything for it. */
    void follow(B3Instrument instrument, long rptSeq) {
        if (sequence <= instrument.snapshotSequence) {
            return;
        }
        if (instrument.state == Book.UNSEEN) {
            instrument.state = isWhole || rptSeq == 1 ? Book.WHOLE : Book.INCOMPLETE;
        } else if (instrument.isDoubted) {
            instrument.isDoubted = false;
            if (rptSeq != instrument.rptSeq + 1) {
                instrument.hasLoss = true;
                makeIncomplete(instrument);
            } else if (!instrument.hasLoss) {
                output.bookStatus(timeNs, instrument.name, BookStatus.INTACT);
                // The gap may have had the end of its last event.
                if (instrument.rptSeq > 0) {
                    touch(instrument);
                }
            }
        } else if (instrument.isRenumbered && rptSeq > instrument.rptSeq + 1) {
            lose(instrument, sequence - 1);
        }
        instrument.isRenumbered = false;
        instrument.rptSeq = rptSeq;
    }

    void change(B3Instrument instrument, BookChange next) {
        if (sequence <= instrument.snapshotSequence) {
            return;
        }
        touch(instrument);
        if (instrument.state == Book.INCOMPLETE) {
            queue.add(instrument, sequence, next);
        } else if (!instrument.book.apply(next)) {
            giveUp(instrument, sequence);
        }
    }

    /** Empties a book, which makes it known whatever was lost. */
    void empty(B3Instrument instrument) {
        if (sequence > instrument.snapshotSequence) {
            restart(instrument);
            touch(instrument);
        }
    }

    void reset() {
        context.counters().increment(VenueCounter.RESETS);
        isWhole = true;
        hasGap = false;
        hasLeftOut = false;
        for (int i = 0; i < instruments.size(); i++) {
            B3Instrument instrument = instruments.get(i);
            if (instrument.state != Book.UNSEEN) {
                empty(instrument);
            }
        }
    }

    /** Ends an event. */
    void publish() {
        for (int i = 0; i < touched.size(); i++) {
            B3Instrument instrument = touched.get(i);
            instrument.isTouched = false;
            quote(instrument, timeNs);
        }
        touched.clear();
    }

    void expectSnapshots() {
        queue.expectSnapshots();
    }

    /** Tells whether a book needs a snapshot, and this one is late enough for the queue to hold all that follows it. */
    boolean needs(B3Instrument instrument, SnapshotReader.Header snapshot) {
        boolean isCurrent =
                !isStarted || (snapshot.version == 0 ? snapshot.sentNs >= restartSentNs : snapshot.version == version);
        boolean isTrusted = isStarted && instrument.state == Book.WHOLE && !instrument.isDoubted;
        return isCurrent
                && !isTrusted
                && snapshot.sequence >= Math.max(instrument.neededSequence, instrument.snapshotSequence);
    }

    /** Replaces a book by a snapshot's orders and the queued changes that follow them. */
    void rebuild(B3Instrument instrument, SnapshotReader.Header snapshot, long[] orders, int count) {
        boolean isIntact = instrument.isDoubted && !instrument.hasLoss && snapshot.rptSeq == instrument.rptSeq;
        instrument.book.clear();
        boolean fits = true;
        for (int i = 0; fits && i < count; i++) {
            fits = instrument.book.apply(change.load(orders, i * BookChange.WIDTH));
        }
        for (long from = queue.poll(instrument, change);
                from != ChangeQueue.NONE;
                from = queue.poll(instrument, change)) {
            fits = fits && (from <= snapshot.sequence || instrument.book.apply(change));
        }
        if (!fits) {
            giveUp(instrument, sequence);
            return;
        }
        if (snapshot.sequence >= sequence || instrument.isDoubted || instrument.state == Book.UNSEEN) {
            instrument.rptSeq = snapshot.rptSeq;
        }
        instrument.snapshotSequence = snapshot.sequence;
        instrument.snapshotVersion = snapshot.version;
        context.counters().increment(VenueCounter.REBUILDS);
        long nowNs = timeOr(snapshot.sentNs);
        trust(instrument, isIntact ? BookStatus.INTACT : BookStatus.REBUILT, nowNs);
        if (!instrument.isTouched || snapshot.sequence > sequence) {
            quote(instrument, nowNs);
        }
    }

    private B3Instrument add(VenueInstrument name) {
        B3Instrument added = new B3Instrument(name, limit);
        byId.put(name.id(), added);
        instruments.add(added);
        added.neededSequence = missedSequence;
        if (hasGap) {
            output.bookStatus(timeNs, name, BookStatus.UNKNOWN);
            doubt(added);
        }
        return added;
    }

    private void doubt(B3Instrument instrument) {
        if (instrument.state == Book.UNSEEN) {
            instrument.state = Book.WHOLE;
        }
        instrument.isDoubted = true;
        instrument.neededSequence = Math.max(instrument.neededSequence, missedSequence);
    }

    private void restart(B3Instrument instrument) {
        instrument.book.clear();
        queue.discard(instrument);
        instrument.rptSeq = 0;
        trust(instrument, BookStatus.REBUILT, timeNs);
    }

    private void trust(B3Instrument instrument, BookStatus status, long nowNs) {
        instrument.state = Book.WHOLE;
        instrument.isDoubted = false;
        instrument.isRenumbered = false;
        instrument.hasLoss = false;
        output.bookStatus(nowNs, instrument.name, status);
    }

    private void giveUp(B3Instrument instrument, long neededSequence) {
        context.counters().increment(VenueCounter.BOOK_OVERFLOWS);
        lose(instrument, neededSequence);
    }

    private void lose(B3Instrument instrument, long neededSequence) {
        instrument.hasLoss = true;
        instrument.neededSequence = Math.max(instrument.neededSequence, neededSequence);
        makeIncomplete(instrument);
        output.bookStatus(timeNs, instrument.name, BookStatus.UNKNOWN);
    }

    private void makeIncomplete(B3Instrument instrument) {
        if (instrument.state == Book.WHOLE && instrument.snapshotSequence > 0) {
            // A snapshot from before a late start has been quoted.
            output.bookStatus(timeNs, instrument.name, BookStatus.UNKNOWN);
        }
        instrument.state = Book.INCOMPLETE;
        instrument.book.clear();
    }

    private void touch(B3Instrument instrument) {
        if (!instrument.isTouched) {
            instrument.isTouched = true;
            touched.add(instrument);
        }
    }

    private void quote(B3Instrument instrument, long nowNs) {
        if (instrument.state == Book.WHOLE && !instrument.isDoubted) {
            output.quote(nowNs, instrument.name, instrument.best(true), instrument.best(false));
        }
    }
}
