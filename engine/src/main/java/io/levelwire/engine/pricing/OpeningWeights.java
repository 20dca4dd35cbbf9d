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

    private final OpeningBasket opening;
    private @Nullable BigDecimal exactTotal;

    private OpeningWeights(OpeningBasket opening) {
        this.opening = opening;
    }

    /** Returns the weights by place. */
    static int[] of(OpeningBasket opening, BasketMultipliers basket) {
        double[] values = new double[basket.constituents.length];
        double total = 0;
        for (BasketMultipliers.Subtotal subtotal : basket.subtotals) {
            double factor = subtotal.quantityPerMultiplier()
                    * DecimalMath.toDouble(
                            opening.legs().get(subtotal.currency()).openingFx());
            for (int place = subtotal.from(); place < subtotal.to(); place++) {
                values[place] = Math.abs(factor
                        * (double) basket.multipliers[place]
                        * opening.carriedPrices()[basket.constituents[place]].doubleValue());
                total += values[place];
            }
        }
        // One rounding for each term of the total, and a generous allowance for those within a term.
        double relativeError = (values.length + 128) * 0x1p-52;
        OpeningWeights decimals = new OpeningWeights(opening);
        int[] weights = new int[values.length];
        for (int place = 0; place < values.length; place++) {
            double weight = values[place] * (WHOLE / total);
            double nearest = Math.rint(weight);
            boolean isSafe =
                    total > MIN_TOTAL && total < MAX_TOTAL && 0.5 - Math.abs(weight - nearest) > weight * relativeError;
            weights[place] = isSafe ? (int) nearest : decimals.weight(basket.constituents[place]);
        }
        return weights;
    }

    private int weight(int constituent) {
        if (exactTotal == null) {
            exactTotal = DecimalMath.sum(
                    IntStream.range(0, opening.carriedPrices().length).boxed().toList(), this::value);
        }
        return exactTotal.signum() == 0
                ? 0
                : value(constituent)
                        .multiply(BigDecimal.valueOf(WHOLE))
                        .divide(exactTotal, 0, RoundingMode.HALF_EVEN)
                        .intValue();
    }

    private BigDecimal value(int constituent) {
        BasketPositions positions = opening.positions();
        return positions
                .quantities[constituent]
                .multiply(opening.carriedPrices()[constituent], MathContext.DECIMAL64)
                .multiply(opening.legs().get(positions.currencies[constituent]).openingFx(), MathContext.DECIMAL64)
                .abs();
    }
}
