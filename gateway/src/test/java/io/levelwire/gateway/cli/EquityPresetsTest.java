package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EquityPresetsTest {
    @TempDir
    Path folder;

    /**
     * Brazil last went on to summer time in 2018, on the weekend after a Friday holiday. New York left it on the same
     * weekend, so B3 then closes at 18:00.
     */
    @ParameterizedTest
    @CsvSource({
        "b3-bdrx, 30, 2018-11-01T13:00Z, 2018-11-01T20:00Z, 2018-11-05T12:00Z, 2018-11-05T20:00Z",
        "easybz15, 15, 2025-03-07T14:30Z, 2025-03-07T21:00Z, 2025-03-10T13:30Z, 2025-03-10T20:00Z",
        "marketvector-brazil-domestic, 15, 2025-03-28T00:00Z, 2025-03-28T21:40Z, 2025-03-30T23:00Z, 2025-03-31T20:40Z",
        "marketvector-brazil-global, 15, 2025-10-23T23:00Z, 2025-10-24T20:40Z, 2025-10-27T00:00Z, 2025-10-27T21:40Z",
        "solactive-superdividend, 15, 2025-03-28T08:00Z, 2025-03-28T22:00Z, 2025-03-31T07:00Z, 2025-03-31T21:00Z"
    })
    void keepsItsHoursOnBothSidesOfAClockChange(
            String preset,
            int intervalSeconds,
            OffsetDateTime openBefore,
            OffsetDateTime closeBefore,
            OffsetDateTime openAfter,
            OffsetDateTime closeAfter) {
        String base = closeBefore.toLocalDate().minusDays(1).toString();
        define(preset, base, "");
        write("closes.csv", "date,symbol,price", base + ",A,10", closeAfter.toLocalDate() + ",A,10");
        write("ticks.csv", "time,symbol,last", openBefore.toInstant() + ",A,10", openAfter.toInstant() + ",A,10");
        Duration interval = Duration.ofSeconds(intervalSeconds);

        assertThat(rows("--intraday")
                        .map(row -> OffsetDateTime.parse(row.get(0)).toInstant())
                        .toList())
                .isEqualTo(Stream.concat(
                                cycleTimes(openBefore, closeBefore, interval),
                                cycleTimes(openAfter, closeAfter, interval))
                        .map(OffsetDateTime::toInstant)
                        .toList());
    }

    /**
     * Unrounded, the level is 1000 × 11 / 10.12345678 = 1086.5854, which B3 cuts. MarketVector's divisor is 230 ×
     * 10.1235 × 2.123456789013 / 1000, and Solactive's 228 × 10.123457 × 2.123457 / 100.
     */
    @ParameterizedTest
    @CsvSource({
        "b3-bdrx, 228.00000000000001824, 10.12345678, 2.1234567890126, 4.901252850330793166497812, 1086.58",
        "easybz15, 228.00000000000001824, 10.12345678, 2.1234567890126, 4.901252850330793166497812, 1086.59",
        "marketvector-brazil-domestic, 230, 10.1235, 2.123456789013, 4.944267, 1086.58",
        "marketvector-brazil-global, 230, 10.1235, 2.123456789013, 4.944267, 1086.58",
        "solactive-superdividend, 228.00000000000001824, 10.123457, 2.123457, 49.012534, 108.6585"
    })
    void roundsAsItsRulebookDoes(
            String preset,
            String indexShares,
            String price,
            String fx,
            String divisor,
            String level,
            @TempDir Path out) {
        define(preset, "2025-06-02", "");
        write(
                "compositions.csv",
                "date,basket,symbol,shares,free_float,cap_factor",
                "2025-06-02,X,A,1000,0.456,0.50000000000000004");
        write("instruments.csv", "symbol,currency", "A,EUR");
        write(
                "closes.csv",
                "date,symbol,price",
                "2025-06-02,A,10.12345678",
                "2025-06-02,EUR/BRL,2.1234567890126",
                "2025-06-02,EUR/USD,2.1234567890126",
                "2025-06-03,A,11");

        assertThat(rows("--constituents", out).map(row -> row.get(2))).endsWith(level);
        assertThat(Places.read(out.resolve("2025-06-02-X-closing.csv")).lines())
                .endsWith(String.join(",", "2025-06-02,X,A,EUR", indexShares, price, fx, "1", divisor));
    }

    /** The preset would cut 1000 × 2 / 3 to 666.66, and rest on B3's holiday of 19 June. */
    @Test
    void anIndexOverridesAnyKeyOfItsPreset() {
        define("b3-bdrx", "2025-06-18", "decimals = 3\ncalendar = \"WEEKDAYS\"");
        write("closes.csv", "date,symbol,price", "2025-06-18,A,3", "2025-06-19,A,2");

        assertThat(rows().map(row -> row.get(0) + " " + row.get(2))).endsWith("2025-06-19 666.666");
    }

    /** The divisor is 100 × 10 / 100. A dividend of 1 takes a tenth off it, or 7% after tax. */
    @ParameterizedTest
    @CsvSource({"US, 9", "FR, 9.3"})
    void aDefaultTaxRateLeavesSolactivesZeroOnUsDividends(String country, String divisor) {
        define("solactive-superdividend", "2025-06-02", "withholding = { default = 0.30 }");
        write("instruments.csv", "symbol,country", "A," + country);
        write("closes.csv", "date,symbol,price", "2025-06-02,A,10", "2025-06-03,A,9");
        write("actions.csv", "date,symbol,type,amount", "2025-06-03,A,dividend,1");

        assertThat(rows().map(row -> row.get(3))).containsExactly("10", divisor);
    }

    /** Dividends of 1 on a price of 10 take 9%, 7.2% and 8% off the divisor. */
    @Test
    void aTaxRateMayHaveDates() {
        define(
                "solactive-superdividend",
                "2025-06-02",
                "withholding = { Brazil = { before = 0.1, 2025-06-04 = 0.28, 2025-06-05 = 0.2 } }");
        write("instruments.csv", "symbol,country", "A,BR");
        write(
                "closes.csv",
                "date,symbol,price",
                "2025-06-02,A,10",
                "2025-06-03,A,10",
                "2025-06-04,A,10",
                "2025-06-05,A,10");
        write(
                "actions.csv",
                "date,symbol,type,amount",
                "2025-06-03,A,dividend,1",
                "2025-06-04,A,dividend,1",
                "2025-06-05,A,dividend,1");
        assertThat(rows().map(row -> row.get(3))).containsExactly("10", "9.1", "8.4448", "7.769216");
    }

    /** The divisor of 1 doubles with the shares, and then the dividend of 2 reais takes a fifth off it. */
    @Test
    void aRowMayGiveAReasonACurrencyOrANewSymbol() {
        define("marketvector-brazil-domestic", "2025-06-02", "currency = \"BRL\"\nreturn = \"gross\"");
        write(
                "closes.csv",
                "date,symbol,price",
                "2025-06-02,A,10",
                "2025-06-03,A,10",
                "2025-06-03,USD/BRL,5",
                "2025-06-04,N,8");
        write(
                "actions.csv",
                "date,symbol,type,amount,other,currency,reason",
                "2025-06-03,A,shares,200,,,Merger",
                "2025-06-04,A,rename,,N,,rebranding",
                "2025-06-04,N,dividend,0.4,,usd,");
        assertThat(rows().map(row -> row.get(3))).containsExactly("1", "2", "1.6");
    }

    private static Stream<OffsetDateTime> cycleTimes(OffsetDateTime open, OffsetDateTime close, Duration interval) {
        return Stream.iterate(open.plus(interval), time -> !time.isAfter(close), time -> time.plus(interval));
    }

    /** Defines an index of 100 A. Solactive's preset has its own base level. */
    private void define(String preset, String baseDate, String keys) {
        write(
                "indices.toml",
                "[[index]]\nid = \"X\"",
                "methodology = \"" + preset + "\"",
                "base_date = " + baseDate,
                List.of("b3-bdrx", "easybz15").contains(preset) ? "base_level = 1000" : "",
                keys);
        write("compositions.csv", "date,basket,symbol,shares", baseDate + ",X,A,100");
    }

    private void write(String file, String... lines) {
        Places.write(folder.resolve(file), String.join("\n", lines) + "\n");
    }

    private Stream<List<String>> rows(Object... options) {
        return Outcome.of(Stream.concat(Stream.of("calc", folder), Stream.of(options))
                        .toArray())
                .lines()
                .stream()
                .skip(1)
                .map(line -> List.of(line.split(",", -1)));
    }
}
