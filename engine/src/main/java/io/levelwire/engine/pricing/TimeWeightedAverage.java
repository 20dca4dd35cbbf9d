package io.levelwire.engine.pricing;

import static io.levelwire.engine.decimal.DecimalMath.over;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Optional;

/** The time-weighted mean of an instrument's last trade over a window, in an exact integer sum. */
public final class TimeWeightedAverage extends InstrumentPrice {
    private static final int PROGRESS_FIELDS = 7;

    private final long[] sum = new long[ExactSums.CELLS];
    private final long fromNs;
    private final long toNs;
    private long price = NONE;
    private long sinceNs;
    private long coveredNs;

    TimeWeightedAverage(long key, IntradayState intraday, long fromNs, long toNs) {
        super(key, intraday, 0);
        this.fromNs = fromNs;
        this.toNs = toNs;
    }

    /** Returns the mean over the part of the window that follows the day's first trade. Only once the window is over. */
    public Optional<BigDecimal> mean() {
        accumulateTo(toNs);
        return coveredNs == 0
                ? Optional.empty()
                : Optional.of(
                        over(new BigDecimal(ExactSums.value(sum, 0), Prices.DECIMALS), BigDecimal.valueOf(coveredNs)));
    }

    @Override
    void onTrade(long newPrice, long nowNs) {
        accumulateTo(nowNs);
        price = newPrice;
    }

    @Override
    void onQuote(long bid, long ask, long nowNs) {}

    /** Returns what the day's trades have done so far, for another engine to {@link #resume}. */
    public byte[] progress() {
        StateWriter out = new StateWriter().integer(fromNs).integer(toNs);
        save(out);
        return out.toBytes();
    }

    /** Goes on from another's {@link #progress} over the same window, unless it has had a trade. Tells whether it now has one. */
    public boolean resume(byte[] progress) {
        StateReader in = new StateReader(progress);
        if (price != NONE || in.integer() != fromNs || in.integer() != toNs) {
            return false;
        }
        restore(in);
        return price != NONE;
    }

    /** Returns bytes that {@link #resume} can read, or throws. */
    public static byte[] checked(byte[] progress) {
        StateReader in = new StateReader(progress);
        for (int i = 0; i < PROGRESS_FIELDS; i++) {
            in.integer();
        }
        return progress;
    }

    private void accumulateTo(long timeNs) {
        long heldNs = Math.min(timeNs, toNs) - Math.max(sinceNs, fromNs);
        if (price != NONE && heldNs > 0) {
            ExactSums.addProduct(sum, 0, price, heldNs);
            coveredNs += heldNs;
        }
        sinceNs = timeNs;
    }

    @Override
    String stateId() {
        return "mean " + fromNs + " " + toNs;
    }

    @Override
    void save(StateWriter out) {
        BigInteger exact = ExactSums.value(sum, 0);

        out.integer(price)
                .integer(sinceNs)
                .integer(coveredNs)
                .integer(exact.shiftRight(Long.SIZE).longValue())
                .integer(exact.longValue());
    }

    @Override
    void restore(StateReader in) {
        price = in.integer();
        sinceNs = in.integer();
        coveredNs = in.integer();
        BigInteger high = BigInteger.valueOf(in.integer()).shiftLeft(Long.SIZE);
        ExactSums.add(sum, 0, high.add(new BigInteger(Long.toUnsignedString(in.integer()))));
    }
}
