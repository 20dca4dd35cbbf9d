package io.levelwire.engine.pricing;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.output.SeriesTable;
import java.math.BigDecimal;
import java.util.List;

/**
 * One series' Σ price × quantity × FX / divisor: its own factors on the sums of a {@link SharedBasket}.
 *
 * <p>Hot. Ticks keep the sums and the rates current, and the level is their product, so it never accumulates an error.
 */
public final class LiveBasket implements LiveLevel {
    private static final int WHOLE_SHARE = 10_000;
    private static final int[] NO_CONVERSIONS = {};
    private static final double[] NO_FACTORS = {};

    private final CellArray sums;
    private final CellArray details;

    // Where its parts are among those cells.
    private final int firstSum;
    private final int firstCarriedSum;
    private final int flagsCell;
    private final int tradedWeightCell;

    // For the first subtotal, the cell of its conversion, and the index points of one unit at a rate of 1.
    private final int conversion;
    private final double factor;

    // The same for further subtotals. Most series have none, and share empty arrays that stay in the cache.
    private final int[] furtherConversions;
    private final double[] furtherFactors;

    /** By place. */
    private final int[] weights;

    LiveBasket(
            LevelCells cells,
            SharedBasket basket,
            int firstCarriedSum,
            int[] weights,
            OpeningBasket opening,
            BigDecimal divisor) {
        sums = cells.sums;
        details = cells.details;
        firstSum = basket.firstSum;
        this.firstCarriedSum = firstCarriedSum;
        flagsCell = basket.flagsCell;
        tradedWeightCell = details.open(1);
        this.weights = weights;

        List<BasketMultipliers.Subtotal> subtotals = basket.layout.subtotals;
        conversion = subtotals.isEmpty() ? LevelCells.NO_CONVERSION : conversion(subtotals.get(0), opening);
        factor = subtotals.isEmpty() ? 0 : factor(subtotals.get(0), divisor);
        furtherConversions = subtotals.size() <= 1 ? NO_CONVERSIONS : new int[subtotals.size() - 1];
        furtherFactors = subtotals.size() <= 1 ? NO_FACTORS : new double[subtotals.size() - 1];
        for (int i = 1; i < subtotals.size(); i++) {
            furtherConversions[i - 1] = conversion(subtotals.get(i), opening);
            furtherFactors[i - 1] = factor(subtotals.get(i), divisor);
        }
    }

    @Override
    public double value() {
        double points = points(0, factor, conversion);
        for (int i = 0; i < furtherConversions.length; i++) {
            points += points((i + 1) * ExactSums.CELLS, furtherFactors[i], furtherConversions[i]);
        }
        return points;
    }

    @Override
    public int flags() {
        long[] cells = details.cells;
        long flags = cells[flagsCell] | cells[LevelCells.GAP_FLAG] | cells[conversion + LevelCells.CONVERSION_FLAGS];
        for (int further : furtherConversions) {
            flags |= cells[further + LevelCells.CONVERSION_FLAGS];
        }
        return (int) flags;
    }

    @Override
    public int tradedShare() {
        // Rounded down, so that only a basket without a carried price reads as whole.
        return (details.cells[flagsCell] & Flags.CARRIED) == 0
                ? WHOLE_SHARE
                : (int) Math.min(
                        WHOLE_SHARE - 1, details.cells[tradedWeightCell] / (OpeningWeights.WHOLE / WHOLE_SHARE));
    }

    /** Puts its sum and factor into a row of the {@link SeriesTable}, if it has only one of each, and tells whether it has. */
    public boolean putFactor(long[] cells, int row) {
        if (furtherConversions.length > 0) {
            return false;
        }
        cells[row + SeriesTable.SUM] = firstSum;
        cells[row + SeriesTable.CARRIED_SUM] = details.cells[firstCarriedSum];
        cells[row + SeriesTable.CARRIED_SUM + 1] = details.cells[firstCarriedSum + 1];
        cells[row + SeriesTable.POINTS_PER_UNIT] =
                Double.doubleToRawLongBits(factor * Double.longBitsToDouble(details.cells[conversion]));
        return true;
    }

    /** Notes that a constituent has its first price of the day, or has lost it again. */
    void setTraded(int place, boolean traded) {
        details.cells[tradedWeightCell] += traded ? weights[place] : -weights[place];
    }

    private double points(int offset, double pointsPerUnit, int rateCell) {
        long[] cells = details.cells;
        return ExactSums.total(sums.cells, firstSum + offset, cells, firstCarriedSum + offset)
                * (pointsPerUnit * Double.longBitsToDouble(cells[rateCell]));
    }

    private static int conversion(BasketMultipliers.Subtotal subtotal, OpeningBasket opening) {
        LiveFx fx = opening.legs().get(subtotal.currency()).fx();
        return fx == null ? LevelCells.NO_CONVERSION : fx.rateCell;
    }

    private static double factor(BasketMultipliers.Subtotal subtotal, BigDecimal divisor) {
        return DecimalMath.toDouble(over(BigDecimal.ONE, times(subtotal.unitsPerValue(), divisor)));
    }
}
