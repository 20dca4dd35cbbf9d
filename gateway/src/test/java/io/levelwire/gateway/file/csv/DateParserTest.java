package io.levelwire.gateway.file.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.error.BadInputException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DateParserTest {
    private static final FileConventions NEW_YORK =
            new FileConventions(null, null, ZoneId.of("America/New_York"), null);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2025-07-02                  |     | 2025-07-02
            2025/7/2                    | DMY | 2025-07-02
            20250702                    |     | 2025-07-02
            2025-07-02 00:00:00         |     | 2025-07-02
            02-Jul-25                   |     | 2025-07-02
            25-Jul-02                   | YMD | 2025-07-02
            Wednesday, July 2nd, 2025   |     | 2025-07-02
            2 de outubro de 2025        |     | 2025-10-02
            07/07/2025                  |     | 2025-07-07
            7/14/25                     |     | 2025-07-14
            14.07.2025                  |     | 2025-07-14
            03/04/2025                  | DMY | 2025-04-03
            03/04/2025                  | MDY | 2025-03-04
            03/04/25                    | YMD | 2003-04-25
            03/04/2025~A;13/04/2025     |     | 2025-04-03 2025-04-13
            03/04/2025~A;04/13/2025     |     | 2025-03-04 2025-04-13
            """)
    void readsDates(String cell, DateOrder order, String dates) {
        assertThat(dates(cell, order)).isEqualTo(dates);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            03/04/2025                           |     | :2: date "03/04/2025" can mean 2025-04-03 or 2025-03-04
            03/04/2025~A;2025-04-13              |     | set date_order = "dmy" or date_order = "mdy"
            14/07/25                             |     | set date_order = "dmy" or date_order = "ymd"
            03/04/2025~A;13/04/2025~A;04/14/2025 |     | more than one order
            03/04/2025~A;04/13/2025              | DMY | contradict date_order
            45840                                |     | day number
            2025-02-30                           |     | not a date
            0025-02-03                           |     | not a date
            2 jui 2025                           |     | not a date
            2025-07-01T22:00:00Z                 |     | time of day
            """)
    void refusesDates(String cell, DateOrder order, String message) {
        assertThatThrownBy(() -> dates(cell, order))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2025-07-02T10:00:00.123456789-03:00    | 2025-07-02T13:00:00.123456789Z
            2025-07-02 10:00:00,5 -0330            | 2025-07-02T13:30:00.500Z
            2025-07-02 10:00+02                    | 2025-07-02T08:00:00Z
            2025-07-02 10:00:00 UTC                | 2025-07-02T10:00:00Z
            2025-07-02T10:00+02:00[Europe/Berlin]  | 2025-07-02T08:00:00Z
            20250702T100000Z                       | 2025-07-02T10:00:00Z
            2025-07-02 10:00:00                    | 2025-07-02T14:00:00Z
            7/14/2025 12:05:00 AM                  | 2025-07-14T04:05:00Z
            Jul 2, 2025, 1:05\u202FPM              | 2025-07-02T17:05:00Z
            1751450400                             | 2025-07-02T10:00:00Z
            1751450400123                          | 2025-07-02T10:00:00.123Z
            """)
    void readsTimes(String cell, String instant) {
        assertThat(Samples.read(Samples.bytes("a;time~A;" + cell), NEW_YORK, "time"))
                .isEqualTo(instant);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2025-03-09 02:30:00              | does not exist
            2025-11-02 01:30:00              | occurs twice
            03/04/2025 10:00                 | date_order
            2025-07-02T24:00:00Z             | not a date with a time
            2025-07-02T10:00:00+19:00        | not a date with a time
            2025-07-02T10:00:00.1234567891Z  | at most 9 decimals
            2025-07-02 10:00:00 CST          | not a date with a time
            2025-07-02                       | not a date with a time
            9999-07-02T10:00:00Z             | 2199
            45840,5                          | day number
            """)
    void refusesTimes(String cell, String message) {
        assertThatThrownBy(() -> Samples.read(Samples.bytes("a;time~A;" + cell), NEW_YORK, "time"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aTimeWithoutAnOffsetNeedsTheKey() {
        assertThatThrownBy(() -> Samples.read("time~2025-07-02 10:00:00", "time"))
                .hasMessageContaining("timezone = ");
    }

    @Property(seed = "2", tries = 300)
    void bothWaysOfReadingATimeAgreeWithTheJdk(
            @ForAll @LongRange(min = -5_000_000_000_000_000_000L, max = 7_000_000_000_000_000_000L) long epochNs,
            @ForAll @IntRange(min = -72, max = 72) int quarterHours) {
        Instant instant = Instant.EPOCH.plusNanos(epochNs);
        String iso = DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                instant.atOffset(ZoneOffset.ofTotalSeconds(quarterHours * 900)));

        assertThat(Samples.read("time~" + iso + "~" + iso.replace('T', ' '), "time"))
                .isEqualTo(instant + " " + instant);
    }

    private static String dates(String cell, DateOrder order) {
        return Samples.read(Samples.bytes("a;date~A;" + cell), new FileConventions(order, null, null, null), "date");
    }
}
