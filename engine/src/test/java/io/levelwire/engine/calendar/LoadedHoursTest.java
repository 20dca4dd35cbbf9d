package io.levelwire.engine.calendar;

import static io.levelwire.engine.rig.CommandBuilder.load;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.input.Upgrade;
import io.levelwire.engine.rig.CompositionBuilder;
import io.levelwire.engine.rig.EquityBuilder;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.engine.version.EngineVersion;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Loads that change hours in a running engine. It is 09:00 on 3 January 2024, and X has a cycle each hour until 17:00. */
class LoadedHoursTest {
    private static final HoursRule OWN_HOURS = new HoursRule(false, 0, false, false);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anEarlyCloseCanBeLoadedUntilItsDayBegins(boolean restart) {
        Rig rig = Rig.opened(equity("X")).until("2024-01-06T12:00");

        assertThat(Notices.answer(rig, load(closingAtNoon("2024-01-08")))).isEqualTo("yes: new calendars: 1");
        assertThat(Notices.answer(rig, load(closingAtNoon("2024-01-08")))).isEqualTo("yes: nothing is new");
        assertThat(lastCycleOn(restart ? rig.restart() : rig, "X", "2024-01-08"))
                .isEqualTo("12:00");
    }

    @Test
    void aDayThatHasBegunKeepsItsHours() {
        Rig rig = Rig.opened(equity("X"));

        assertThat(Notices.answer(rig, load(closingAtNoon("2024-01-03")))).contains("keeps its hours on 2024-01-03");
        assertThat(lastCycleOn(rig.restart(), "X", "2024-01-03")).isEqualTo("17:00");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anIndexOfTheFirstReleaseTakesTheExchangesHoursFromTheDayAfterALoad(boolean restart) {
        Rig rig = firstRelease("X").send(new Upgrade(EngineVersion.LATEST));

        assertThat(Notices.answer(rig, load(closingAtNoon("2024-01-04"), equity("X"))))
                .startsWith("yes")
                .contains("changes of definition: 1");
        assertThat(Notices.answer(rig, load(closingAtNoon("2024-01-04"), equity("X"))))
                .isEqualTo("yes: nothing is new");
        assertThat(lastCycleOn(restart ? rig.restart() : rig, "X", "2024-01-04"))
                .isEqualTo("12:00");
    }

    @Test
    void theFirstRulesPassOverTheExchangesHours() {
        Rig rig = firstRelease("X");

        assertThat(Notices.answer(rig, load(closingAtNoon("2024-01-04"), equity("X"))))
                .isEqualTo("yes: nothing is new");
        assertThat(lastCycleOn(rig, "X", "2024-01-04")).isEqualTo("17:00");
    }

    @Test
    void indicesOfTheFirstReleaseThatShareHoursEachTakeTheirOwnRule() {
        Rig rig = firstRelease("X", "Y").send(new Upgrade(EngineVersion.LATEST));

        assertThat(Notices.answer(
                        rig,
                        load(
                                closingAtNoon("2024-01-04"),
                                equity("X"),
                                equity(terms("Y").hoursRule(OWN_HOURS)))))
                .isEqualTo("yes: new calendars: 1, changes of definition: 2");
        assertThat(lastCycleOn(rig, "Y", "2024-01-04")).isEqualTo("17:00");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anIndexOfTheFirstReleaseTakesWithholdingRatesWithItsRuleOrAfterIt(boolean together) {
        Rig rig = firstRelease("X").send(new Upgrade(EngineVersion.LATEST));
        if (!together) {
            assertThat(Notices.answer(rig, load(equity("X")))).isEqualTo("yes: new changes of definition: 1");
        }

        assertThat(Notices.answer(rig, load(taxed(equity("X").basket("OTHER")))))
                .startsWith("no");
        assertThat(Notices.answer(rig, load(closingAtNoon("2024-01-04"), taxed(equity("X")))))
                .isEqualTo(
                        "yes: new calendars: 1, withholding rates: 1" + (together ? ", changes of definition: 1" : ""));
        Rig restarted = rig.restart();
        assertThat(Notices.answer(restarted, load(taxed(equity("X"))))).isEqualTo("yes: nothing is new");
        assertThat(lastCycleOn(restarted, "X", "2024-01-04")).isEqualTo("12:00");
    }

    private static EquityBuilder taxed(EquityBuilder index) {
        return index.withholdingFrom("2024-01-08", "*=0.5");
    }

    private static Rig firstRelease(String... ids) {
        Rig rig = new Rig(new Start(1, TimeSource.FEED).under(EngineVersion.FIRST))
                .send(CompositionBuilder.basket("A=10 B=20"));
        Stream.of(ids).forEach(id -> rig.send(equity(id)));
        return rig.closes(TermsBuilder.BASE_DATE, "A=50 B=25").until("2024-01-03T09:00");
    }

    private static TradingCalendar closingAtNoon(String date) {
        TradingCalendar weekdays = StandardCalendars.named("WEEKDAYS").orElseThrow();
        ExchangeHoursBuilder hours = new ExchangeHoursBuilder(ExchangeHours.NONE);
        hours.closeEarly(LocalDate.parse(date), LocalTime.of(13, 0), ZoneId.of("Europe/Paris"));
        return new TradingCalendar(
                weekdays.name(),
                weekdays.first(),
                weekdays.last(),
                weekdays.closed(),
                weekdays.halfDays(),
                weekdays.unscheduled(),
                weekdays.openWeekends(),
                hours.build());
    }

    private static String lastCycleOn(Rig rig, String id, String date) {
        rig.at(date + "T09:30").trade("A", "51").until(date + "T23:00");
        List<String> levels = rig.published().briefLevels(id);
        return levels.get(levels.size() - 1).substring(0, "hh:mm".length());
    }
}
