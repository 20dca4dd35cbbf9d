package io.levelwire.engine.pricing;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.testing.Seeds;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OpeningWeightsTest {
    private final Random random = Seeds.random();

    @Test
    void aTieGoesToTheEvenWeight() {
        // Each is 976,562.5 billionths.
        BigDecimal[] quantities =
                Collections.nCopies(1024, new BigDecimal("0.7")).toArray(BigDecimal[]::new);
        BigDecimal[] prices = Collections.nCopies(1024, new BigDecimal("33.3")).toArray(BigDecimal[]::new);

        assertThat(weights(quantities, prices)).containsOnly(976_562);
    }

    @Test
    void aBasketThatIsWorthNothingHasNoWeights() {
        assertThat(weights(new BigDecimal[] {BigDecimal.TEN}, new BigDecimal[] {BigDecimal.ZERO}))
                .containsExactly(0);
    }

    @Test
    void theyAreThoseOfTheDecimalCalculation() {
        for (int round = 0; round < 300; round++) {
            int size = 1 + random.nextInt(200);
            BigDecimal[] quantities = decimals(size);
            BigDecimal[] prices = decimals(size);
            List<BigDecimal> values = IntStream.range(0, size)
                    .mapToObj(i -> quantities[i].multiply(prices[i], MathContext.DECIMAL64))
                    .toList();
            BigDecimal total = DecimalMath.sum(values, value -> value);

            assertThat(weights(quantities, prices))
                    .isEqualTo(values.stream()
                            .mapToInt(value -> value.movePointRight(9)
                                    .divide(total, 0, RoundingMode.HALF_EVEN)
                                    .intValue())
                            .toArray());
        }
    }

    private BigDecimal[] decimals(int size) {
        return Stream.generate(() -> BigDecimal.valueOf(random.nextLong(1, Long.MAX_VALUE), 12 + random.nextInt(8)))
                .limit(size)
                .toArray(BigDecimal[]::new);
    }

    /** Returns the weights in the order of the constituents. */
    private static int[] weights(BigDecimal[] quantities, BigDecimal[] prices) {
        BasketPositions positions = new BasketPositions(new long[prices.length], quantities, new int[prices.length]);
        int[] byPlace = new OpeningWeights(positions.multipliers(), prices)
                .of(new OpeningBasket(positions, prices, List.of(CurrencyLeg.NONE)));
        int[] weights = new int[prices.length];
        IntStream.range(0, prices.length)
                .forEach(place -> weights[positions.multipliers().constituents[place]] = byPlace[place]);
        return weights;
    }
}
