package io.levelwire.engine.pricing;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.testing.Seeds;
import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ExactSumsTest {
    private final Random random = Seeds.random();

    @Test
    void sumsOfProductsOfEitherSignAreExactAndRoundAsTwoHalvesOf64Bits() {
        long[] cells = new long[2 * ExactSums.CELLS];
        BigInteger[] expected = {BigInteger.ZERO, BigInteger.ZERO};
        for (int i = 0; i < 50_000; i++) {
            int sum = random.nextInt(2);
            long change = random.nextLong(-4 * Prices.MAX, 4 * Prices.MAX) >> random.nextInt(53);
            long multiplier = i % 7 == 0 ? 1L << 62 : random.nextLong(1L << 48, 1L << 62);
            BigInteger product = BigInteger.valueOf(change).multiply(BigInteger.valueOf(multiplier));
            if (random.nextBoolean()) {
                ExactSums.addProduct(cells, sum * ExactSums.CELLS, change, multiplier);
                expected[sum] = expected[sum].add(product);
            } else {
                long[] term = new long[ExactSums.CELLS];
                ExactSums.add(term, 0, product);
                ExactSums.subtract(cells, sum * ExactSums.CELLS, term[0], term[1]);
                expected[sum] = expected[sum].subtract(product);
            }

            BigInteger total = expected[0].add(expected[1]);
            long low = total.longValue();
            long high = total.subtract(BigInteger.valueOf(low)).shiftRight(64).longValueExact();
            assertThat(ExactSums.value(cells, sum * ExactSums.CELLS)).isEqualTo(expected[sum]);
            assertThat(ExactSums.total(cells, 0, cells, ExactSums.CELLS))
                    .isEqualTo((double) high * 0x1p64 + (double) low);
        }
    }
}
