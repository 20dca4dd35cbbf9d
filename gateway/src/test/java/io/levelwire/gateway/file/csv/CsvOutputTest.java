package io.levelwire.gateway.file.csv;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringWriter;
import java.math.BigDecimal;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvOutputTest {
    @Test
    void writesPlainCells() {
        StringWriter out = new StringWriter();
        CsvOutput csv = new CsvOutput(out, "date", "level", "divisor");
        csv.plain("2025-07-02").number(new BigDecimal("-1E+3")).number(null).endRow();
        csv.flush();

        assertThat(out).hasToString("date,level,divisor\n2025-07-02,-1000,\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            IBOV     | IBOV
            =1+1     | '=1+1
            @SUM(A1) | '@SUM(A1)
            ` -2`    | ' -2
            a,"b"    | "a,""b\"""
            a;=1     | "a;=1"
            """)
    void keepsTextAsText(String text, String cell) {
        assertThat(written(text)).isEqualTo("symbol,price\n" + cell + ",1\n");
    }

    @Property(seed = "4", tries = 300)
    void textReadsBackAsWritten(
            @ForAll @Chars({'a', '=', '-', '\'', '"', ',', ';', '#'}) @StringLength(max = 8) String text) {
        assertThat(Samples.read(written(text), "symbol", "price")).isEqualTo(text + " 1");
    }

    private static String written(String text) {
        StringWriter out = new StringWriter();
        CsvOutput csv = new CsvOutput(out, "symbol", "price");
        csv.text(text).number(BigDecimal.ONE).endRow();
        csv.flush();
        return out.toString();
    }
}
