package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Calendars and hours as a folder gives them, on simulated prices. */
class CalendarKeysTest {
    private static final String NEW_YORK =
            "type = 'equity';timezone = 'America/New_York';open = 09:30:00;close = 16:00:00;";

    @TempDir
    Path folder;

    /** The first and the last cycle, a quarter of an hour apart from their neighbours, in UTC. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    easybz15                      | 2024-11-29 | 14:45 18:00 |
    easybz15                      | 2024-07-03 | 13:45 17:00 |
    easybz15                      | 2024-12-24 | 14:45 18:00 |
    easybz15                      | 2021-07-02 | 13:45 20:00 |
    easybz15                      | 2024-11-29 | 14:45 21:00 | short_days = "ignore"
    easybz15                      | 2024-11-29 | 14:45 18:00 | timezone = "Europe/Berlin";open = 15:30:00;close = 22:00:00
    b3-bdrx                       | 2025-03-05 | 16:15 21:00 |
    b3-bdrx                       | 2025-03-07 | 13:15 21:00 |
    b3-bdrx                       | 2025-03-10 | 13:15 20:00 |
    b3-bdrx                       | 2025-10-31 | 13:15 20:00 |
    b3-bdrx                       | 2025-11-03 | 13:15 21:00 |
    b3-bdrx                       | 2025-11-03 | 13:15 20:00 | close = 17:00:00
    b3-bdrx                       | 2025-11-03 | 14:15 21:00 | open = 11:00:00
    b3-bdrx                       | 2025-11-03 | 13:15 20:00 | regular_hours = false
    marketvector-brazil-domestic  | 2025-03-05 | 00:15 21:30 |
    solactive-superdividend       | 2024-11-29 | 08:15 22:00 | calendar = "NYSE"
    sp-500-futures                | 2024-11-29 | 23:15 18:15 |
    sp-500-futures-0930-1600      | 2024-11-29 | 14:45 18:00 |
    b3-isp-futures                | 2024-11-29 | 12:15 21:30 |
    """)
    void aPresetHasItsExchangesHours(String preset, LocalDate day, String cycles, String keys) {
        assertThat(cyclesOn(day, "methodology = '" + preset + "';" + Objects.toString(keys, ""), ""))
                .isEqualTo(cycles);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    NYSE | 2024-11-29 | 14:45 21:00 | full_days = [2024-11-29]
    NYSE | 2024-11-29 | 14:45 19:00 | half_days = { 2024-11-29 = 14:00:00 }
    OWN  | 2024-11-29 | 14:45 18:00 | base = "NYSE"
    OWN  | 2024-12-03 | 14:45 21:00 | half_days = { 2024-12-03 = 17:00:00 }
    OWN  | 2024-12-03 | 14:45 17:00 | half_days = { 2024-12-03 = 17:00:00 };timezone = "Europe/London"
    OWN  | 2024-12-03 | 16:15 21:00 | late_opens = { 2024-12-03 = 16:00:00 };timezone = "Europe/London"
    """)
    void aFolderGivesShortDays(String id, LocalDate day, String cycles, String keys) {
        assertThat(cyclesOn(day, NEW_YORK + "calendar = '" + id + "'", calendar(id, keys)))
                .isEqualTo(cycles);
    }

    @ParameterizedTest
    @CsvSource({"2025-11-03, 13:15 19:00", "2025-11-07, 13:15 19:00", "2025-11-10, 13:15 21:00"})
    void aFolderAmendsTheRegularHours(LocalDate day, String cycles) {
        String amended = calendar(
                "B3",
                "timezone = 'America/Sao_Paulo';"
                        + "regular_hours = [{ from = 2025-11-03, to = 2025-11-07, open = 10:00:00, close = 16:00:00 }]");

        assertThat(cyclesOn(day, "methodology = 'b3-bdrx'", amended)).isEqualTo(cycles);
    }

    @ParameterizedTest
    @CsvSource({"2025-03-28, 08:15 16:30", "2025-03-31, 07:15 15:30"})
    void regularHoursFollowTheClocksOfTheExchange(LocalDate day, String cycles) {
        String london = calendar(
                "LSE",
                "timezone = 'Europe/London';regular_hours = [{ from = 2025-01-01, open = 08:00:00, close = 16:30:00 }]");

        assertThat(cyclesOn(day, "type = 'equity';calendar = 'LSE';regular_hours = true", london))
                .isEqualTo(cycles);
    }

    @Test
    void aDerivedIndexHasTheHoursOfItsUnderlying() {
        String underlying =
                "[[index]];id = 'U';basket = 'X';methodology = 'b3-bdrx';base_date = 2025-02-28;base_level = 100;interval = '24h'";

        assertThat(cyclesOn(
                        LocalDate.of(2025, 3, 5),
                        "type = 'leveraged';factor = 2;underlying = 'U';base_date = 2025-02-28",
                        underlying))
                .isEqualTo("16:15 21:00");
    }

    @Test
    void aSaturdayThatIsOpenHasCyclesAndAClose() {
        assertThat(cyclesOn(
                        LocalDate.of(2025, 2, 1),
                        NEW_YORK + "calendar = 'OWN'",
                        calendar("OWN", "open = [2025-02-01]")))
                .isEqualTo("14:45 21:00");
        assertThat(Outcome.of("calc", folder).lines()).last().asString().startsWith("2025-02-01,X,110.00");
    }

    /** After the close of 26 December 2024, one of 23 days has passed if 9 January counts, and else one of 22. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    0.043478260870 |                       | NYSE |
    0.043478260870 |                       | NYSE | unscheduled = [2025-01-09]
    0.045454545455 |                       | NYSE | closed = [2025-01-09]
    0.041666666667 |                       | NYSE | unscheduled = [2025-01-20]
    0.041666666667 | roll_calendar = "CME" | CME  | base = "NYSE";open = [2025-01-20]
    """)
    void aDailyRollCountsClosuresAtShortNotice(String weight, String keys, String id, String calendarKeys) {
        declare(
                "methodology = 'sp-bitcoin-futures-daily-roll';base_date = 2024-12-02;" + Objects.toString(keys, ""),
                calendar(id, Objects.toString(calendarKeys, "")));

        assertThat(Outcome.of("schedule", folder, "X", "--from", "2024-12-26", "--to", "2024-12-26")
                        .lines())
                .endsWith("2024-12-26,BTCG2025," + weight + ",2025-02-28");
    }

    /** The roll is due on 14 September 2001. Counted without the four days, it is on the 10th. */
    @ParameterizedTest
    @CsvSource({"NYSE, 95.00", "OWN, 94.00"})
    void aRollIsCountedInItsOwnCalendar(String counted, String level) {
        declare(
                "methodology = 'sp-500-futures';base_date = 2001-09-07;roll_calendar = '" + counted + "'",
                calendar("OWN", "closed = [2001-09-11, 2001-09-12, 2001-09-13, 2001-09-14]"));
        write(
                "closes.csv",
                "date,symbol,price;2001-09-07,ESU2001,1000;2001-09-10,ESU2001,1000;2001-09-10,ESZ2001,1000;"
                        + "2001-09-17,ESU2001,950;2001-09-17,ESZ2001,940");

        assertThat(Outcome.of("calc", folder).lines()).endsWith("2001-09-10,X,100.00,", "2001-09-17,X," + level + ",");
    }

    /** From 12:50 to 13:00: (5 × 6000 + 5 × 6060) / 10 = 6030. */
    @Test
    void onAHalfDayTheTwapEndsWithTheStockMarket() {
        declare("methodology = 'sp-500-futures-3-day-roll-twap';base_date = 2024-11-27", "");
        write("closes.csv", "date,symbol,price;2024-11-27,ESZ2024,6000;2024-11-29,ESZ2024,7000");
        write(
                "ticks.csv",
                "time,symbol,last;2024-11-29T17:00:00Z,ESZ2024,6000;2024-11-29T17:55:00Z,ESZ2024,6060;2024-11-29T18:05:00Z,ESZ2024,6600");

        assertThat(Outcome.of("calc", folder).lines()).endsWith("2024-11-29,X,100.50,");
    }

    /** B3 is closed on 3 and 4 March 2025 and opens late on the 5th. */
    @Test
    void aCalendarOfSeveralHasTheDaysOnWhichAllHaveFullHours() {
        declare(
                "type = 'equity';calendar = 'ALL';base_date = 2025-02-28;base_level = 100",
                calendar(
                                "THIRD",
                                "half_days = { 2025-03-07 = 12:00:00 };unscheduled = [2025-03-10];open = [2025-03-08]")
                        + calendar("ALL", "all_of = ['NYSE', 'B3', 'THIRD']"));
        write("compositions.csv", "date,basket,symbol,shares;2025-02-28,X,A,1");
        write("closes.csv", "date,symbol,price;2025-02-28,A,10;2025-03-11,A,11");

        assertThat(Outcome.of("calc", folder).lines().stream().skip(1).map(line -> line.split(",", -1)[0]))
                .containsExactly("2025-02-28", "2025-03-06", "2025-03-11");
    }

    /** The change from A to B waits for the close of 2 December, so A's rise counts and B's does not. */
    @ParameterizedTest
    @ValueSource(ints = {1, 5})
    void aCompositionOnAHalfDayWaitsForTheNextFullDay(int phaseDays) {
        declare(
                "type = 'equity';base_date = 2024-11-27;base_level = 100;phase_calendar = 'NYSE';phase_days = "
                        + phaseDays,
                "");
        write("compositions.csv", "date,basket,symbol,weight;2024-11-27,X,A,1;2024-11-29,X,B,1");
        write(
                "closes.csv",
                "date,symbol,price;2024-11-27,A,10;2024-11-29,A,10;2024-11-29,B,10;2024-12-02,A,11;2024-12-02,B,20");

        assertThat(Outcome.of("calc", folder).lines()).last().asString().startsWith("2024-12-02,X,110.00");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    late_opens = { 2025-03-05 = 13:00:00 } | needs the exchange
    all_of = ["NYSE"];base = "B3"          | contradict each other
    all_of = []                            | names no calendar
    all_of = ["NYSE", "LSE"]               | LSE
    timezone = "UTC";regular_hours = [{ from = 2025-01-01, open = 10:00:00, close = 09:00:00 }] | not after the open
    timezone = "UTC";regular_hours = [{ from = 2025-01-02, to = 2025-01-01, open = 09:00:00, close = 10:00:00 }] | end before they begin
    """)
    void aBadCalendarIsAnErrorAtItsLine(String keys, String cause) {
        declare("methodology = 'sp-500-futures';base_date = 2025-01-02", calendar("OWN", keys));

        assertThat(Outcome.of("check", folder).refusal())
                .containsPattern("indices.toml:\\d+")
                .contains(cause);
    }

    /** Calculates from a base date two weeks earlier, unless the keys give one. */
    private String cyclesOn(LocalDate day, String keys, String tables) {
        LocalDate base = day.minusDays(15).with(TemporalAdjusters.previousOrSame(DayOfWeek.THURSDAY));
        declare(
                keys + ";base_level = 100;interval = '15min'"
                        + (keys.contains("base_date") ? "" : ";base_date = " + base),
                tables);
        write("compositions.csv", "date,basket,symbol,shares;" + base + ",X,A,1000");
        write(
                "closes.csv",
                "date,symbol,price;" + base + ",ESZ2024,10;" + base + ",ISPZ2024,10;" + base + ",A,10;" + day
                        + ",A,11");
        write(
                "ticks.csv",
                "time,symbol,last;"
                        + Stream.of("A", "ESZ2024", "ISPZ2024")
                                .map(symbol -> day + "T15:00:00Z," + symbol + ",11")
                                .collect(Collectors.joining(";")));
        List<LocalTime> cycles = Outcome.of("calc", folder, "--intraday").lines().stream()
                .skip(1)
                .map(line -> OffsetDateTime.parse(line.split(",", -1)[0])
                        .withOffsetSameInstant(ZoneOffset.UTC)
                        .toLocalTime())
                .toList();
        return cycles.get(0) + " " + cycles.get(cycles.size() - 1);
    }

    private static String calendar(String id, String keys) {
        return "[[calendar]];id = '" + id + "';" + keys + ";";
    }

    private void declare(String keys, String tables) {
        write("indices.toml", "[[index]];id = 'X';" + keys + ";" + tables);
    }

    private void write(String file, String lines) {
        Places.write(folder.resolve(file), lines.replace(';', '\n') + "\n");
    }
}
