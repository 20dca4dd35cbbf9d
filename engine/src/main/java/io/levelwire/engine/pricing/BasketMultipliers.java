package io.levelwire.engine.pricing;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agrona.collections.IntArrayList;

/**
 * A basket's quantities as integers, in subtotals.
 *
 * <p>Each quantity becomes a multiplier between 2^48 and 2^62, which is exact to 2e-15 whatever the prices do.
 * Constituents share a subtotal when they are in one currency and their quantities lie within that range of each other,
 * so a basket with quantities of any spread meets the error bound by taking a subtotal or two more. A price is below
 * 2^51, so a subtotal of 2^13 constituents stays below 2^126 and cannot overflow.
 *
 * <p>A constituent's <em>place</em> is its number in the order of the subtotals.
 */
final class BasketMultipliers {
    private static final BigDecimal MAX_MULTIPLIER = BigDecimal.valueOf(1L << 62);
    private static final long MIN_MULTIPLIER = 1L << 48;
    private static final int MAX_CONSTITUENTS_PER_SUBTOTAL = 1 << 13;

    /**
     * The places from {@code from} up to {@code to}.
     *
     * @param unitsPerValue what its sum is when it is worth 1 in its currency
     * @param quantityPerMultiplier roughly
     */
    record Subtotal(int from, int to, int currency, BigDecimal unitsPerValue, double quantityPerMultiplier) {}

    /** By place, the constituent's number in the {@link BasketPositions}. */
    final int[] constituents;

    /** By place. */
    final long[] multipliers;

    final List<Subtotal> subtotals;

    BasketMultipliers(BigDecimal[] quantities, int[] currencies) {
        constituents = largestFirstByCurrency(quantities, currencies);
        multipliers = new long[quantities.length];
        List<Subtotal> filled = new ArrayList<>();
        for (int place = 0;
                place < constituents.length;
                place = filled.get(filled.size() - 1).to()) {
            filled.add(fill(place, quantities, currencies));
        }
        subtotals = List.copyOf(filled);
    }

    /** Makes a subtotal of as many constituents as it can take. */
    private Subtotal fill(int from, BigDecimal[] quantities, int[] currencies) {
        int currency = currencies[constituents[from]];
        BigDecimal scale = over(MAX_MULTIPLIER, quantities[constituents[from]]);
        int limit = Math.min(constituents.length, from + MAX_CONSTITUENTS_PER_SUBTOTAL);
        int to = from;
        for (; to < limit && currencies[constituents[to]] == currency; to++) {
            multipliers[to] = times(quantities[constituents[to]], scale)
                    .setScale(0, RoundingMode.HALF_EVEN)
                    .longValueExact();
            if (multipliers[to] < MIN_MULTIPLIER) {
                break;
            }
        }
        return new Subtotal(
                from,
                to,
                currency,
                times(scale, ConstituentPrice.UNITS),
                quantities[constituents[from]].doubleValue() * 0x1p-62);
    }

    /** The currencies are in the order of their largest quantities. */
    private static int[] largestFirstByCurrency(BigDecimal[] quantities, int[] currencies) {
        Integer[] order = new Integer[quantities.length];
        Arrays.setAll(order, constituent -> constituent);
        Arrays.sort(order, (a, b) -> quantities[b].compareTo(quantities[a]));
        Map<Integer, IntArrayList> byCurrency = new LinkedHashMap<>();
        for (int constituent : order) {
            byCurrency
                    .computeIfAbsent(currencies[constituent], currency -> new IntArrayList())
                    .addInt(constituent);
        }
        return byCurrency.values().stream()
                .flatMapToInt(list -> Arrays.stream(list.toIntArray()))
                .toArray();
    }
}
