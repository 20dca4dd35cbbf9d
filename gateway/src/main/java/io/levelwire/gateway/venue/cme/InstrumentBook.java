package io.levelwire.gateway.venue.cme;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.gateway.venue.BookStatus;
import io.levelwire.gateway.venue.InstrumentTerms;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.VenueOutput;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One instrument's book, and how far it can be trusted.
 *
 * <p>A book is complete after a reset or a snapshot. After a late start it is partial: it knows the levels that entries have
 * named. After a gap it is unconfirmed, until its next {@code RptSeq} or a snapshot shows whether it has lost entries.
 *
 * <p>An update is an entry's level, action and type as they follow each other on the wire, in the low three bytes of an int.
 */
final class InstrumentBook {
    static final int DEFAULT_DEPTH = 10;
    static final int BID = '0';
    static final int OFFER = '1';

    /** The update of an entry that leaves the book alone. */
    static final int NO_UPDATE = 0;

    private static final int BOOK_RESET = 'J';
    private static final long NONE = -1;
    private static final int TRADING_HALT = 2;
    private static final int READY_TO_TRADE = 17;
    private static final int NOT_AVAILABLE = 18;
    private static final int PRE_OPEN = 21;
    private static final int SURVEILLANCE = 1;
    private static final int MARKET_EVENT = 2;

    final VenueInstrument instrument;
    final PriceScale scale;

    /** The channel on which it was last seen. */
    @Nullable
    CmeChannel channel;

    /** Whether it is among those that the open event may have changed. */
    boolean isInEvent;

    @Nullable
    InstrumentTerms terms;

    private final VenueOutput output;
    private final VenueCounters counters;
    private final EntryQueue.ByteBudget budget;
    private final PriceLadder bids = new PriceLadder(DEFAULT_DEPTH);
    private final PriceLadder offers = new PriceLadder(DEFAULT_DEPTH);
    private @Nullable EntryQueue queue;
    private @Nullable BookSnapshot snapshot;

    private long rptSeq = NONE;
    private long snapshotSequence = NONE;
    private long statusSequence = NONE;
    private boolean isComplete;
    private boolean isUnconfirmed;
    private boolean isReportedUnknown;
    private boolean hasLostEntries;
    private boolean wasQuoted;
    private int closeDay;
    private long closePrice = Prices.NO_NEWS;

    // The top that last went out, as on the wire and as in a tick.
    private long wireBid = Prices.NO_NEWS;
    private long wireOffer = Prices.NO_NEWS;
    private long bid = Prices.NO_NEWS;
    private long offer = Prices.NO_NEWS;

    InstrumentBook(VenueInstrument instrument, VenueContext context, EntryQueue.ByteBudget budget) {
        this.instrument = instrument;
        this.budget = budget;
        scale = new PriceScale(instrument.displayFactor());
        output = context.output();
        counters = context.counters();
    }

    /** Returns the book of the same number under a new name or factor, which starts as after a late start. */
    InstrumentBook successor(VenueInstrument renamed, VenueContext context) {
        InstrumentBook next = new InstrumentBook(renamed, context, budget);
        next.queue = queue;
        if (renamed.symbol().equals(instrument.symbol())) {
            // Only the factor is new, so the levels still hold.
            next.channel = channel;
            next.bids.resize(bids.depth());
            next.offers.resize(offers.depth());
            next.bids.copy(bids);
            next.offers.copy(offers);
            next.rptSeq = rptSeq;
            next.snapshotSequence = snapshotSequence;
            next.isComplete = isComplete;
            next.isUnconfirmed = isUnconfirmed;
            next.hasLostEntries = hasLostEntries;
            if (isReportedUnknown) {
                next.reportUnknown(output.latestNs());
            }
        }
        retire();
        return next;
    }

    /** Keeps anything that still refers to it from putting out a quote. */
    void retire() {
        isReportedUnknown = true;
        snapshot = null;
    }

    void setTerms(InstrumentTerms newTerms) {
        terms = newTerms;
        bids.resize(newTerms.depth());
        offers.resize(newTerms.depth());
    }

    boolean hasEntries() {
        return rptSeq != NONE;
    }

    /** Takes an entry of any template, and tells whether a quote may be due at the end of the event. */
    boolean onEntry(long sequence, long timeNs, long entryRptSeq, int update, long price) {
        if (isUnconfirmed || !isComplete) {
            return onDoubtfulEntry(sequence, timeNs, entryRptSeq, update, price);
        }
        rptSeq = entryRptSeq;
        apply(timeNs, update, price);
        return bids.best() != wireBid || offers.best() != wireOffer;
    }

    private boolean onDoubtfulEntry(long sequence, long timeNs, long entryRptSeq, int update, long price) {
        if (isUnconfirmed) {
            if (sequence <= snapshotSequence && entryRptSeq <= rptSeq) {
                return false;
            }
            isUnconfirmed = false;
            if (entryRptSeq != rptSeq + 1) {
                lose(timeNs, isReportedUnknown || wasQuoted);
            } else if (isComplete || !hasLostEntries) {
                resume(timeNs);
            }
        }
        rptSeq = entryRptSeq;
        if (!isComplete) {
            if (queue == null) {
                queue = new EntryQueue(budget);
            }
            queue.add(entryRptSeq, update, price);
        }
        apply(timeNs, update, price);
        return true;
    }

    private void apply(long timeNs, int update, long price) {
        int type = update >>> 16;
        if (type == BID || type == OFFER) {
            if (!(type == BID ? bids : offers).apply((update >>> 8) & 0xFF, update & 0xFF, price)) {
                lose(timeNs, true);
            }
        } else if (type == BOOK_RESET) {
            empty(timeNs);
        }
    }

    /** Puts out the best bid and offer, unless the book is unknown. */
    void quote(long timeNs) {
        if (!isReportedUnknown) {
            if (bids.best() != wireBid) {
                wireBid = bids.best();
                bid = scale.toTick(wireBid);
            }
            if (offers.best() != wireOffer) {
                wireOffer = offers.best();
                offer = scale.toTick(wireOffer);
            }
            wasQuoted = true;
            output.quote(timeNs, instrument, bid, offer);
        }
    }

    /** Empties it, as a channel's reset does, after which {@code RptSeq} starts at 1. */
    void reset(long timeNs) {
        rptSeq = 0;
        snapshotSequence = NONE;
        statusSequence = NONE;
        isUnconfirmed = false;
        empty(timeNs);
    }

    void onGap(long timeNs) {
        isUnconfirmed = true;
        reportUnknown(timeNs);
    }

    /** Forgets the levels, which entries that never came have changed. */
    void lose(long timeNs, boolean isReported) {
        bids.fill(Prices.NO_NEWS);
        offers.fill(Prices.NO_NEWS);
        isComplete = false;
        if (queue != null) {
            queue.clear();
        }
        if (isReported) {
            hasLostEntries = true;
            reportUnknown(timeNs);
        }
    }

    /** Reads a snapshot in place of the last one. */
    BookSnapshot readSnapshot(DirectBuffer buffer, CmeTemplate template, int block, int group) {
        if (snapshot == null) {
            snapshot = new BookSnapshot();
        }
        snapshot.read(buffer, template, block, group, bids.depth());
        return snapshot;
    }

    @Nullable
    BookSnapshot snapshot() {
        return snapshot;
    }

    /**
     * Takes a snapshot that is not ahead of the channel, if that helps.
     *
     * @param isCurrent whether every packet after it has been seen, so far as any has come
     * @param mayLag whether the channel has yet to start, so that its first packets must be checked against the snapshot
     */
    void rebuild(BookSnapshot from, boolean isCurrent, boolean mayLag, long eventNs) {
        if (from.sequence >= statusSequence) {
            onStatus(from.sequence, from.timeNs, from.status, 0);
        }
        boolean isBehind = from.rptSeq < rptSeq;
        if ((isComplete && !isUnconfirmed)
                || (isBehind && (isComplete || queue == null || !queue.covers(from.rptSeq, rptSeq)))) {
            return;
        }
        if (!isComplete || from.rptSeq != rptSeq) {
            counters.increment(VenueCounter.REBUILDS);
        }
        if (from.rptSeq > rptSeq) {
            hasLostEntries |= isReportedUnknown;
            isUnconfirmed = true;
            rptSeq = from.rptSeq;
        }
        long timeNs = isBehind ? Math.max(from.timeNs, eventNs) : from.timeNs;
        isComplete = true;
        snapshotSequence = from.sequence;
        bids.copy(from.bids);
        offers.copy(from.offers);
        for (long entry = from.rptSeq + 1; entry <= rptSeq && queue != null; entry++) {
            apply(timeNs, queue.update(entry), queue.price(entry));
        }
        if (isComplete && (isCurrent || !isUnconfirmed)) {
            isUnconfirmed = mayLag;
            resume(timeNs);
            if (!isInEvent) {
                quote(timeNs);
            }
        }
    }

    /** A pause for surveillance or a market event is a halt too. The day's scheduled phases change nothing. */
    void onStatus(long sequence, long timeNs, int status, int haltReason) {
        statusSequence = sequence;
        boolean isPaused = (status == PRE_OPEN || status == NOT_AVAILABLE)
                && (haltReason == SURVEILLANCE || haltReason == MARKET_EVENT);
        if (status == TRADING_HALT || isPaused || status == READY_TO_TRADE) {
            output.halt(timeNs, instrument, status != READY_TO_TRADE);
        }
    }

    /** Puts out a final settlement, unless it repeats the last. */
    void onSettlement(long timeNs, int epochDay, long price) {
        if (epochDay != closeDay || price != closePrice) {
            closeDay = epochDay;
            closePrice = price;
            output.close(timeNs, instrument, epochDay, scale.toTick(price));
        }
    }

    private void empty(long timeNs) {
        bids.fill(PriceLadder.EMPTY);
        offers.fill(PriceLadder.EMPTY);
        isComplete = true;
        hasLostEntries = isReportedUnknown;
        resume(timeNs);
    }

    private void reportUnknown(long timeNs) {
        isReportedUnknown = true;
        output.bookStatus(timeNs, instrument, BookStatus.UNKNOWN);
    }

    private void resume(long timeNs) {
        if (isReportedUnknown) {
            output.bookStatus(timeNs, instrument, hasLostEntries ? BookStatus.REBUILT : BookStatus.INTACT);
        }
        isReportedUnknown = false;
        hasLostEntries = false;
    }
}
