package io.levelwire.codecs.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.codecs.sbe.DecimalDecoder;
import io.levelwire.codecs.sbe.DecimalEncoder;
import java.math.BigDecimal;
import java.math.BigInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.BigRange;
import net.jqwik.api.constraints.IntRange;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
    private static final String NINES = "9999999999999999999999999999999999";

    @Property(seed = "1")
    void thirtyFourDigitsAndTheirScaleSurvive(
            @ForAll @BigRange(min = "-" + NINES, max = NINES) BigInteger digits,
            @ForAll @IntRange(min = -32_767, max = 32_767) int scale) {
        BigDecimal value = new BigDecimal(digits, scale);

        assertThat(roundTrip(value)).isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "9223372036854775807",
                "9223372036854775808",
                "-9223372036854775808",
                "-9223372036854775809",
                "18446744073709551616",
                "-18446744073709551616"
            })
    void theEdgesOfTheLowHalfSurvive(BigDecimal value) {
        assertThat(roundTrip(value)).isEqualTo(value);
    }

    @Test
    void nullSurvives() {
        assertThat(roundTrip(null)).isNull();
    }

    @Test
    void furtherDigitsAreRounded() {
        assertThat(roundTrip(new BigDecimal("0." + NINES + "9"))).isEqualByComparingTo("1");
    }

    @Test
    void anExponentThatWouldReadAsNullIsAnError() {
        assertThatThrownBy(() -> roundTrip(new BigDecimal("1e-32768"))).isInstanceOf(ArithmeticException.class);
    }

    private static BigDecimal roundTrip(BigDecimal value) {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[DecimalEncoder.ENCODED_LENGTH]);
        Decimals.put(new DecimalEncoder().wrap(buffer, 0), value);
        return Decimals.get(new DecimalDecoder().wrap(buffer, 0));
    }
}
