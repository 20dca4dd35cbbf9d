package io.levelwire.gateway.file.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.error.BadInputException;
import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumberParserTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            13.650 0         |
            13.65            | 13.65
            13,65            | 13.65
            4558.50          | 4558.50
            0,203            | 0.203
            1234,567         | 1234.567
            476.976.044      | 476976044
            1,234,567.5      | 1234567.5
            1 234,5          | 1234.5
            1\u00A0234,567   | 1234.567
            1'234.5          | 1234.5
            12,34,567.5      | 1234567.5
            .5               | 0.5
            +7               | 7
            \u22122,5        | -2.5
            (2.50)           | -2.50
            2.50-            | -2.50
            \uFF11\uFF0E\uFF15 | 1.5
            15%              | 0.15
            12,5 %           | 0.125
            R$ 1.234,50      | 1234.50
            -$3.10           | -3.10
            1.234E+03        | 1234
            1e-8             | 0.00000001
            9999999999999999999.5 | 9999999999999999999.5
            1e999999999      |
            1e-41            |
            1.2.3            |
            1,23,4           |
            1.234,567.8      |
            12 34            |
            --1              |
            (-1)             |
            -                |
            .                |
            NaN              |
            1.5M             |
            """)
    void readsANumberFormatOrRefusesIt(String cell, String value) {
        String file = "symbol;price~A;" + cell;
        if (value == null) {
            assertThatThrownBy(() -> Samples.read(file, "price")).hasMessageContainingAll(":2: price", "not a number");
        } else {
            assertThat(Samples.read(file, "price")).isEqualTo(value);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a,price~A,1.234                    |   | 1.234
            a,price~A,1.234~B,2.5              | , | 1.234 2.5
            a,price~A,1.234~B,"2,5"            |   | 1234 2.5
            a,price~A,"1,234"~B,2.5            |   | 1234 2.5
            a,price~A,"1,234"                  | , | 1.234
            a;price~A;1.234~B;2,5              |   | 1234 2.5
            a;price~A;1.234~B;2.5              |   | 1.234 2.5
            a;price~A;1.234                    | , | 1234
            a;price~A;1.234                    | . | 1.234
            a;price~0,5;1.234                  |   | 1234
            a;price~1.5;1.234~B;2,5            |   | 1234 2.5
            """)
    void resolvesAnAmbiguousNumber(String file, Character mark, String values) {
        assertThat(Samples.read(Samples.bytes(file), new FileConventions(null, mark, null, null), "price"))
                .isEqualTo(values);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a;price~A;1.234                    |   | :2: price "1.234" can mean 1.234 or 1234, and no other
            a,price~A,"1,234"                  |   | set decimal_mark
            a;price~A;1.234~B;2,5~C;2.5        |   | both decimal marks
            a;price~A;1.234~B;2.5              | , | other numbers say the other
            a,price~A,1.234                    | , | comma separator says the other
            a,price~A,2.5~B,1.234~C,"2,5"      |   | :4: price "2,5" has a decimal comma
            """)
    void refusesToGuess(String file, Character mark, String message) {
        assertThatThrownBy(
                        () -> Samples.read(Samples.bytes(file), new FileConventions(null, mark, null, null), "price"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Property(seed = "1", tries = 300)
    void readsWhatAnyLocaleWrites(
            @ForAll @LongRange(min = -1_000_000_000_000L, max = 1_000_000_000_000L) long digits,
            @ForAll @IntRange(max = 8) int scale,
            @ForAll @IntRange(max = 4) int locale,
            @ForAll boolean grouped) {
        String tag = List.of("en-US", "pt-BR", "fr-FR", "de-CH", "sv-SE").get(locale);
        DecimalFormat format =
                new DecimalFormat("#,##0.########", DecimalFormatSymbols.getInstance(Locale.forLanguageTag(tag)));
        format.setGroupingUsed(grouped);
        BigDecimal number = BigDecimal.valueOf(digits, scale);
        String file = "a;price~A;" + format.format(number) + "~B;" + format.format(0.5);

        assertThat(Samples.read(file, "price"))
                .isEqualTo(number.stripTrailingZeros().toPlainString() + " 0.5");
    }
}
