package io.levelwire.engine.calendar;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StandardCalendarsTest {
    @ParameterizedTest
    @CsvSource({"NYSE, nyse-closed-weekdays.csv", "B3, b3-closed-weekdays.csv"})
    void closedDaysAreTheExchangesOwn(String name, String file) throws IOException {
        Path path = Path.of(System.getProperty("levelwire.shared", "../../shared"), "data", "calendars", file);
        assumeTrue(Files.exists(path), () -> path + " is absent: set levelwire.shared");
        List<LocalDate> listed =
                Files.readAllLines(path).stream().skip(1).map(LocalDate::parse).toList();
        TradingCalendar calendar = StandardCalendars.named(name).orElseThrow();

        NavigableSet<LocalDate> closed = new TreeSet<>(calendar.closed());
        closed.addAll(calendar.unscheduled());
        assertThat(closed.subSet(listed.get(0).withDayOfYear(1), true, listed.get(listed.size() - 1), true))
                .containsExactlyElementsOf(listed);
    }

    @ParameterizedTest
    @CsvSource({"NYSE, 2038-04-23", "NYSE, 2040-11-22", "B3, 2038-03-09", "B3, 2040-11-20"})
    void holidaysAreKnownMoreThanTenYearsAhead(String name, LocalDate holiday) {
        TradingCalendar calendar = StandardCalendars.named(name).orElseThrow();

        assertThat(calendar.closed()).contains(holiday);
        assertThat(calendar.last()).isAfter(LocalDate.now(ZoneOffset.UTC).plusYears(10));
    }

    @Test
    void aDateOutsideTheKnownYearsIsAnError() {
        Rig rig = new Rig().send(StandardCalendars.named("B3").orElseThrow());

        rig.send(equity(terms("X").calendar("B3").baseDate(LocalDate.of(2009, 6, 1))));

        assertThat(rig.published().refusals())
                .extracting(Published.Refusal::reason)
                .containsExactly(RefusalReason.OUTSIDE_CALENDAR);
    }
}
