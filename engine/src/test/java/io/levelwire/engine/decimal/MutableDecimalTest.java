package io.levelwire.engine.decimal;

import static java.math.MathContext.DECIMAL128;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.codecs.sbe.DecimalEncoder;
import io.levelwire.codecs.wire.Decimals;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.List;
import java.util.Random;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

/** Every operation equals BigDecimal's, scale included, on digits that provoke ties, carries and exact results. */
class MutableDecimalTest {
    private static final int CASES = 200_000;
    private static final List<String> ALPHABETS =
            List.of("0123456789", "0123456789", "0", "9", "05", "09", "00000001", "49999999", "000000025");

    private final Random random = new Random(1);

    @Test
    void aProduct() {
        for (int i = 0; i < CASES; i++) {
            BigDecimal a = number(38);
            BigDecimal b = number(38);
            assertSame(new MutableDecimal().setProduct(a, b), a.multiply(b, DECIMAL128), a, b);
        }
    }

    @Test
    void aSum() {
        for (int i = 0; i < CASES; i++) {
            BigDecimal a = number(34);
            BigDecimal b = number(34);
            assertSame(of(a).add(of(b)), a.add(b, DECIMAL128), a, b);
        }
    }

    @Test
    void aQuotient() {
        for (int i = 0; i < CASES; i++) {
            BigDecimal b = number(34);
            BigDecimal a = i % 3 == 0 ? b.multiply(number(36), DECIMAL128) : number(34);
            if (b.signum() != 0) {
                assertSame(of(a).divide(of(b)), a.divide(b, DECIMAL128), a, b);
            }
        }
    }

    @Test
    void aQuotientThatEndsInHalfAUnit() {
        for (int i = 0; i < CASES / 10; i++) {
            BigDecimal a = number(34);
            BigDecimal b = BigDecimal.valueOf(2L << random.nextInt(5));
            assertSame(of(a).divide(of(b)), a.divide(b, DECIMAL128), a, b);
        }
    }

    @Test
    void theWireForm() {
        UnsafeBuffer expected = new UnsafeBuffer(new byte[DecimalEncoder.ENCODED_LENGTH]);
        UnsafeBuffer actual = new UnsafeBuffer(new byte[DecimalEncoder.ENCODED_LENGTH]);
        for (int i = 0; i < CASES / 10; i++) {
            BigDecimal value = number(38);
            Decimals.put(new DecimalEncoder().wrap(expected, 0), value);
            of(value).encode(new DecimalEncoder().wrap(actual, 0));
            assertThat(actual.byteArray()).as("%s", value).isEqualTo(expected.byteArray());
        }
    }

    @Test
    void theSharedArithmeticOnEitherSign() {
        for (int i = 0; i < CASES / 4; i++) {
            BigDecimal a = random.nextBoolean() ? number(38) : number(38).negate();
            BigDecimal b = i % 9 == 0
                    ? BigDecimal.ONE
                    : random.nextBoolean() ? number(38) : number(38).negate();
            assertThat(DecimalMath.times(a, b)).as("%s × %s", a, b).isEqualTo(a.multiply(b, DECIMAL128));
            assertThat(DecimalMath.plus(a, b)).as("%s + %s", a, b).isEqualTo(a.add(b, DECIMAL128));
            assertThat(DecimalMath.minus(a, b)).as("%s − %s", a, b).isEqualTo(a.subtract(b, DECIMAL128));
            if (b.signum() != 0) {
                assertThat(DecimalMath.over(a, b)).as("%s / %s", a, b).isEqualTo(a.divide(b, DECIMAL128));
            }
        }
    }

    @Test
    void theNearestDouble() {
        for (int i = 0; i < CASES / 2; i++) {
            double near = Math.scalb(1 + random.nextDouble(), random.nextInt(-60, 40));
            BigDecimal tie = new BigDecimal(near).add(new BigDecimal(Math.ulp(near) / 2));
            BigDecimal value = i % 2 == 0 ? number(38) : tie.round(new MathContext(random.nextInt(17, 35)));
            assertThat(DecimalMath.toDouble(value)).as("%s", value).isEqualTo(Double.parseDouble(value.toString()));
        }
    }

    @Test
    void whetherAChangeMovesAValue() {
        for (int i = 0; i < CASES / 4; i++) {
            BigDecimal value = number(34);
            BigDecimal change = number(34).scaleByPowerOfTen(-random.nextInt(30));
            assertThat(DecimalMath.moves(value, change))
                    .as("%s by %s", value, change)
                    .isEqualTo(!DecimalMath.same(value, value.add(change, DECIMAL128)));
        }
    }

    @Test
    void aNegativeNumberAndADivisorOfZeroAreErrors() {
        assertThatThrownBy(() -> of(new BigDecimal("-1"))).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> of(BigDecimal.ONE).divide(of(BigDecimal.ZERO)))
                .isInstanceOf(ArithmeticException.class);
    }

    private BigDecimal number(int maxDigits) {
        int length = random.nextInt(3) == 0 ? 34 : 1 + random.nextInt(maxDigits);
        StringBuilder digits = new StringBuilder().append(random.nextInt(10));
        String alphabet = "";
        while (digits.length() < length) {
            if (alphabet.isEmpty() || random.nextInt(20) == 0) {
                alphabet = ALPHABETS.get(random.nextInt(ALPHABETS.size()));
            }
            digits.append(alphabet.charAt(random.nextInt(alphabet.length())));
        }
        return new BigDecimal(
                new BigInteger(digits.toString()),
                random.nextInt(4) == 0 ? random.nextInt(-20, 60) : random.nextInt(20));
    }

    private static MutableDecimal of(BigDecimal value) {
        return new MutableDecimal().set(value);
    }

    private static void assertSame(MutableDecimal actual, BigDecimal expected, BigDecimal a, BigDecimal b) {
        assertThat(actual.toBigDecimal()).as("of %s and %s", a, b).isEqualTo(expected);
    }
}
