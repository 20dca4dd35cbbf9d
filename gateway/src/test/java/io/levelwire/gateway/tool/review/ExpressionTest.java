package io.levelwire.gateway.tool.review;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.levelwire.engine.input.RefusalException;
import io.levelwire.gateway.tool.review.expression.Expression;
import io.levelwire.gateway.tool.review.expression.ExpressionScope;
import io.levelwire.gateway.tool.review.expression.HistoryMeasure;
import io.levelwire.gateway.tool.review.expression.MissingValueException;
import io.levelwire.gateway.tool.review.expression.ValueType;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpressionTest {
    /** Has a value for every name but {@code blank}. */
    private static final ExpressionScope SCOPE = new ExpressionScope() {
        @Override
        public Object value(String name, ValueType kind) {
            if (name.equals("blank")) {
                throw new MissingValueException("ALDER", name);
            }
            return switch (kind) {
                case NUMBER -> BigDecimal.TEN;
                case FLAG -> true;
                case TEXT -> "br";
                case DATE -> LocalDate.EPOCH;
            };
        }

        @Override
        public BigDecimal measure(HistoryMeasure measure, List<Object> arguments) {
            return BigDecimal.ONE;
        }
    };

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1 + 2 * 3 == 7",
                "x - 3 - 2 == 5",
                "x / 5 / 2 == 1",
                "-x * -2 == 20",
                "0.1 + 0.2 == 0.3",
                "1_000 == 1000.0",
                "true or false and false",
                "not x < 5 and true",
                "not x in ('a', 'b')",
                "X == 'BR'",
                "first(blank, 2) == 2",
                "true or blank",
                "if(x > 5, 1, blank) == 1",
                "count(true, false, x > 1) == 2"
            })
    void holds(String text) {
        assertThat(evaluate(text)).isEqualTo(true);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            x > | ends too soon
            (x > 1 | not closed
            x > 1) | after its end
            x = 1 | character 2
            x == 'a | cannot be read
            x and or | has or where
            sqrt(x) > 1 | no function sqrt
            max(x) > 1 | wrong number
            x in (y) | single quotes
            x + 1 | a number stands where a flag
            1 < x < 3 | a flag stands where a number
            x / 0 > 1 | divides by zero
            """)
    void isRefused(String text, String cause) {
        assertThatThrownBy(() -> evaluate(text))
                .isInstanceOfSatisfying(
                        RefusalException.class,
                        refused -> assertThat(refused.text()).contains(cause));
    }

    @Test
    void boundsItsDepth() {
        assertThatThrownBy(() -> evaluate("(".repeat(100_000))).isInstanceOf(RefusalException.class);
    }

    @Property(seed = "8", tries = 3000)
    void neverCrashes(@ForAll("texts") String text) {
        assertThat(catchThrowable(() -> evaluate(text)))
                .matches(thrown -> thrown == null
                        || thrown instanceof RefusalException
                        || thrown instanceof MissingValueException);
    }

    @Provide
    Arbitrary<String> texts() {
        Arbitrary<String> words = Arbitraries.of(
                "x blank 0 1.5 'a' true ( ) , + - * / < == in and or not if( first( count( max( months_since( ' ."
                        .split(" ", -1));
        return Arbitraries.oneOf(
                words.list().ofMaxSize(7).map(list -> String.join(" ", list)),
                Arbitraries.strings().ofMaxLength(12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            presence = '1 +' | ends too soon
            presence = 'presence + 1' | defined by itself
            presence = 'sponsored' | sponsored is used as a number
            """)
    void isRefusedInADefinition(String column, String cause, @TempDir Path folder) {
        ReviewFixture fixture = new ReviewFixture(folder, ReviewFixture.BDRX)
                .add("A", "")
                .append("indices.toml", "[index.review.columns]", column);
        assertThat(fixture.run("X", "2025-04-30").refusal()).contains(cause);
    }

    private static Object evaluate(String text) {
        Expression expression = new Expression(text);
        expression.visit(ValueType.FLAG, (name, kind) -> {});
        return expression.evaluate(SCOPE, ValueType.FLAG);
    }
}
