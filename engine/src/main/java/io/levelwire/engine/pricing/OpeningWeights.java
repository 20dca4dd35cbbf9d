package io.levelwire.engine.pricing;

import io.levelwire.engine.decimal.DecimalMath;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Each constituent's part of a series' opening value, in billionths, from which the traded share follows.
 *
 * <p>The decimal calculation defines a weight. Doubles give the same integer wherever it is not close to a tie.
 */
final class OpeningWeights {
    static final int WHOLE = 1_000_000_000;

    /** Totals within which doubles neither overflow nor lose digits. */
    private static final double MIN_TOTAL = 1e-100;

    private static final double MAX_TOTAL = 1e100;

    private final BasketMultipliers basket;

    /** By place, roughly, each in its own currency. */
    private final double[] values;

    /** In one currency the rate cancels out, so weights that are far from a tie are those of every series. */
    private int @Nullable [] common;

    /** Takes the positions and carried prices of some series. */
    OpeningWeights(BasketMultipliers basket, BigDecimal[] carriedPrices) {
        this.basket = basket;
        values = new double[basket.constituents.length];
        for (BasketMultipliers.Subtotal subtotal : basket.subtotals) {
            for (int place = subtotal.from(); place < subtotal.to(); place++) {
                values[place] = Math.abs(subtotal.quantityPerMultiplier()
                        * (double) basket.multipliers[place]
                        * carriedPrices[basket.constituents[place]].doubleValue());
            }
        }
    }

    /** Returns the weights by place of one of those series. The array must not be changed. */
    int[] of(OpeningBasket opening) {
        boolean isOneCurrency =
                opening.legs().size() == 1 && opening.legs().get(0).openingFx().signum() != 0;
        if (isOneCurrency && common != null) {
            return common;
        }
        double[] converted = new double[values.length];
        double total = 0;
        for (BasketMultipliers.Subtotal subtotal : basket.subtotals) {
            double rate = Math.abs(
                    DecimalMath.toDouble(opening.legs().get(subtotal.currency()).openingFx()));
            for (int place = subtotal.from(); place < subtotal.to(); place++) {
                converted[place] = values[place] * rate;
                total += converted[place];
            }
        }
        // One rounding for each term of the total, and a generous allowance for those within a term.
        double relativeError = (values.length + 128) * 0x1p-52;
        BigDecimal exactTotal = null;
        int[] weights = new int[values.length];
        for (int place = 0; place < values.length; place++) {
            double weight = converted[place] * (WHOLE / total);
            weights[place] = (int) Math.rint(weight);
            if (!(total > MIN_TOTAL
                    && total < MAX_TOTAL
                    && 0.5 - Math.abs(weight - weights[place]) > weight * relativeError)) {
                exactTotal = exactTotal == null ? exactTotal(opening) : exactTotal;
                weights[place] = exactWeight(opening, basket.constituents[place], exactTotal);
            }
        }
        common = isOneCurrency && exactTotal == null ? weights : null;
        return weights;
    }

    private static BigDecimal exactTotal(OpeningBasket opening) {
        return DecimalMath.sum(
                IntStream.range(0, opening.carriedPrices().length).boxed().toList(),
                constituent -> value(opening, constituent));
    }

    private static int exactWeight(OpeningBasket opening, int constituent, BigDecimal total) {
        return total.signum() == 0
                ? 0
                : value(opening, constituent)
                        .multiply(BigDecimal.valueOf(WHOLE))
                        .divide(total, 0, RoundingMode.HALF_EVEN)
                        .intValue();
    }

    private static BigDecimal value(OpeningBasket opening, int constituent) {
        BasketPositions positions = opening.positions();
        return positions
                .quantities[constituent]
                .multiply(opening.carriedPrices()[constituent], MathContext.DECIMAL64)
                .multiply(opening.legs().get(positions.currencies[constituent]).openingFx(), MathContext.DECIMAL64)
                .abs();
    }
}
