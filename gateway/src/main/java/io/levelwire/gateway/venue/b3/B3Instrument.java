package io.levelwire.gateway.venue.b3;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.book.OrderLimit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Objects;

/** What a channel keeps of one selected instrument. */
final class B3Instrument {
    /** How far its book can be trusted. */
    enum Book {
        /** It has had no message, and the channel none missing. */
        UNSEEN,
        WHOLE,
        /** Orders are missing. Its changes are queued for a snapshot. */
        INCOMPLETE
    }

    /** Stands for a price that overflows, so that the output refuses it. */
    private static final long OUT_OF_RANGE = Long.MAX_VALUE;

    private static final MathContext FACTOR_DIGITS = new MathContext(15);

    final VenueInstrument name;
    final B3Book book;
    private final long multiplier;
    private final long divisor;

    // Kept by ChannelBooks.
    Book state = Book.UNSEEN;
    long rptSeq;
    boolean isTouched;

    /** Whether it has had no message since the packets' numbers started again. */
    boolean isRenumbered;

    /** Whether messages may be missing, which its next {@code rptSeq} will tell. */
    boolean isDoubted;

    /** Whether a message of its own is known to be lost since it was reported unknown. */
    boolean hasLoss;

    /** The last packet that a snapshot must include, as later changes are all in the queue. */
    long neededSequence;

    /** The last packet that its snapshot included, and that packet's version or 0. */
    long snapshotSequence;

    int snapshotVersion;

    /** The last packet that its latest snapshot included, whether or not the book needed that. */
    long latestSnapshotSequence;

    // Kept by ChangeQueue.
    long firstQueued = ChangeQueue.NONE;
    long lastQueued = ChangeQueue.NONE;

    // Kept by ReferenceReader.
    String definedAs = "";
    int group = -1;
    boolean hasJoinedGroup;
    int priceType;
    boolean hasOwnStatus;
    boolean isPaused;
    boolean isSuspended;
    long statusNs;
    long ownStatusNs;
    long suspensionNs;
    long suspensionSequence;
    long closeNs;
    int closeDay;
    long closePrice;
    int settledDay = -1;

    B3Instrument(VenueInstrument name, OrderLimit limit) {
        this.name = name;
        book = new B3Book(limit);
        BigDecimal factor = Objects.requireNonNullElse(name.displayFactor(), BigDecimal.ONE)
                .round(FACTOR_DIGITS)
                .stripTrailingZeros();
        int decimals = Math.max(0, Math.min(factor.scale(), 18));
        multiplier = factor.movePointRight(decimals)
                .min(BigDecimal.valueOf(Long.MAX_VALUE))
                .longValue();
        divisor = BigDecimal.ONE.movePointRight(decimals).longValue();
    }

    long fromFourDecimals(long mantissa) {
        return fromEightDecimals(times(mantissa, 10_000));
    }

    /** Applies the display factor of the user's list. B3's definitions have none. */
    long fromEightDecimals(long mantissa) {
        long product = mantissa == OUT_OF_RANGE ? OUT_OF_RANGE : times(mantissa, multiplier);
        return divisor == 1 || product == OUT_OF_RANGE ? product : product / divisor + product % divisor * 2 / divisor;
    }

    long best(boolean isBuy) {
        long price = book.best(isBuy);
        return price == Prices.WITHDRAWN ? price : fromFourDecimals(price);
    }

    private static long times(long value, long factor) {
        long product = value * factor;
        return Math.multiplyHigh(value, factor) == product >> 63 && product > Prices.WITHDRAWN ? product : OUT_OF_RANGE;
    }
}
