package io.levelwire.engine.pricing;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.decimal.DecimalMath;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Σ price × quantity × FX / divisor, kept current by ticks.
 *
 * <p>Each quantity becomes an integer multiplier between 2^48 and 2^62, which is exact to 2e-15 whatever the prices do.
 * Constituents share a subtotal when they are in one currency and their quantities lie within that range of each other,
 * so a basket with quantities of any spread meets the error bound by taking a subtotal or two more. A price is below
 * 2^51, so a subtotal of 2^13 constituents stays below 2^126 and cannot overflow.
 */
public final class LiveBasket implements LiveLevel {
    private static final BigDecimal MAX_MULTIPLIER = BigDecimal.valueOf(1L << 62);
    private static final long MIN_MULTIPLIER = 1L << 48;
    private static final int MAX_CONSTITUENTS_PER_SUBTOTAL = 1 << 13;

    private static final int WHOLE_WEIGHT = 1_000_000_000;
    private static final int WHOLE_SHARE = 10_000;
    private static final int[] NO_SLOTS = {};
    private static final LiveFx[] NO_CONVERSIONS = {};

    private final ExactSums subtotals;
    private final int firstSlot;

    /** Most baskets have none, and then share one empty array, which stays in the cache. Likewise for conversions. */
    private final int[] furtherSlots;

    private final LiveFx[] conversions;
    private final IntradayState intraday;
    private final BigDecimal openingSize;

    /** How many constituents have each of the {@link Flags}, by bit; and the flags that any has. */
    private final int[] flagged = new int[Byte.SIZE];

    private int constituentFlags = Flags.CARRIED;
    private long tradedWeight;

    // What those two were at a cycle snapshot, if they have changed since.
    private int keptFlags;
    private long keptWeight;
    private int keptAt;

    LiveBasket(
            IntradayState intraday,
            PricingRule pricing,
            List<OpeningPosition> positions,
            BigDecimal divisor,
            @Nullable LevelChangeListener listener) {
        subtotals = intraday.subtotals;
        this.intraday = intraday;
        openingSize = DecimalMath.sum(positions, OpeningPosition::size);
        flagged[Integer.numberOfTrailingZeros(Flags.CARRIED)] = positions.size();
        Map<Optional<LiveFx>, List<OpeningPosition>> byCurrency = positions.stream()
                .sorted(Comparator.comparing(OpeningPosition::quantity).reversed())
                .collect(Collectors.groupingBy(
                        position -> Optional.ofNullable(position.fx()), LinkedHashMap::new, Collectors.toList()));
        IntArrayList opened = new IntArrayList();
        for (List<OpeningPosition> largestFirst : byCurrency.values()) {
            for (int from = 0; from < largestFirst.size(); ) {
                from += fillSubtotal(pricing, largestFirst.subList(from, largestFirst.size()), divisor, opened);
            }
        }
        firstSlot = opened.isEmpty() ? subtotals.open(0) : opened.removeAt(0);
        furtherSlots = opened.isEmpty() ? NO_SLOTS : opened.toIntArray();
        conversions =
                byCurrency.keySet().stream().flatMap(Optional::stream).toList().toArray(NO_CONVERSIONS);
        if (listener != null) {
            positions.forEach(position ->
                    intraday.constituentPrice(pricing, position.key()).addListener(listener));
            Arrays.stream(conversions).forEach(fx -> fx.addListener(listener));
        }
    }

    @Override
    public double value() {
        double points = subtotals.points(firstSlot);
        for (int slot : furtherSlots) {
            points += subtotals.points(slot);
        }
        return points;
    }

    @Override
    public int flags() {
        int flags = (readsCycleSnapshot() ? keptFlags : constituentFlags) | (intraday.isGapOpen() ? Flags.GAP : 0);
        for (LiveFx fx : conversions) {
            flags |= fx.flags();
        }
        return flags;
    }

    @Override
    public int tradedShare() {
        // Rounded down, so that only a basket without a carried price reads as whole.
        boolean fromSnapshot = readsCycleSnapshot();
        return ((fromSnapshot ? keptFlags : constituentFlags) & Flags.CARRIED) == 0
                ? WHOLE_SHARE
                : (int) Math.min(
                        WHOLE_SHARE - 1, (fromSnapshot ? keptWeight : tradedWeight) / (WHOLE_WEIGHT / WHOLE_SHARE));
    }

    /** Notes that one constituent's flags have changed. */
    void recount(int before, int after, int weight) {
        if (keptAt != intraday.tickRouter.cycleSnapshot.instant) {
            keptAt = intraday.tickRouter.cycleSnapshot.instant;
            keptFlags = constituentFlags;
            keptWeight = tradedWeight;
        }
        for (int changed = before ^ after; changed != 0; changed &= changed - 1) {
            int flag = Integer.lowestOneBit(changed);
            int step = (after & flag) != 0 ? 1 : -1;
            int count = flagged[Integer.numberOfTrailingZeros(flag)] += step;
            constituentFlags = count > 0 ? constituentFlags | flag : constituentFlags & ~flag;
            tradedWeight -= flag == Flags.CARRIED ? (long) step * weight : 0;
        }
    }

    private boolean readsCycleSnapshot() {
        return intraday.tickRouter.cycleSnapshot.isAt(keptAt);
    }

    /** Opens a subtotal for as many of the positions as it can take, and returns how many that is. */
    private int fillSubtotal(
            PricingRule pricing, List<OpeningPosition> largestFirst, BigDecimal divisor, IntArrayList opened) {
        OpeningPosition largest = largestFirst.get(0);
        BigDecimal scale = over(MAX_MULTIPLIER, largest.quantity());
        double factor =
                DecimalMath.toDouble(over(BigDecimal.ONE, times(times(scale, ConstituentPrice.UNITS), divisor)));
        int slot = subtotals.open(factor);
        opened.addInt(slot);
        LiveFx fx = largest.fx();
        if (fx != null) {
            fx.drive(slot, factor);
        }
        int taken = 0;
        for (OpeningPosition position : largestFirst) {
            BigDecimal multiplier = times(position.quantity(), scale).setScale(0, RoundingMode.HALF_EVEN);
            if (multiplier.longValueExact() < MIN_MULTIPLIER || taken == MAX_CONSTITUENTS_PER_SUBTOTAL) {
                break;
            }
            int weight = openingSize.signum() == 0
                    ? 0
                    : position.size()
                            .multiply(BigDecimal.valueOf(WHOLE_WEIGHT))
                            .divide(openingSize, 0, RoundingMode.HALF_EVEN)
                            .intValue();
            intraday.constituentPrice(pricing, position.key())
                    .join(this, slot, multiplier.longValueExact(), position, weight);
            taken++;
        }
        return taken;
    }
}
