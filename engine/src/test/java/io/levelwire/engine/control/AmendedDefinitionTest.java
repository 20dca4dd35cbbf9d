package io.levelwire.engine.control;

import static io.levelwire.engine.rig.CommandBuilder.load;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.rig.EquityBuilder;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import java.time.Duration;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class AmendedDefinitionTest {
    private static final String FROM = "2024-01-04";

    static Stream<Arguments> changes() {
        return Stream.<UnaryOperator<TermsBuilder>>of(
                        terms -> terms.hours("10:00", "14:00"),
                        terms -> terms.hours("18:00", "17:00"),
                        terms -> terms.interval(Duration.ofMinutes(20)),
                        TermsBuilder::everyTick,
                        terms -> terms.maxAge(Duration.ofMinutes(5)),
                        terms -> terms.bandPercent(5))
                .flatMap(change -> Stream.of("2024-01-03T11:30", "2024-01-03T20:00")
                        .flatMap(time -> Stream.of("X", "Y").map(id -> Arguments.of(change, time, id))));
    }

    /** The other index shares the changed one's hours and prices until then, and must not notice. */
    @ParameterizedTest
    @MethodSource("changes")
    void aLoadedChangeGivesTheLevelsOfOneThatWasAlwaysThere(
            UnaryOperator<TermsBuilder> change, String time, String id) {
        String other = id.equals("X") ? "Y" : "X";
        EquityBuilder dated = equity(terms(id).from(FROM, change.apply(terms(id))));
        Rig always = untilLoad(time, id.equals("X") ? dated : equity("X"), id.equals("Y") ? dated : equity("Y"));
        Rig never = untilLoad(time, equity("X"), equity("Y"));
        Rig loaded = untilLoad(time, equity("X"), equity("Y"));
        Rig edited = untilLoad(time, equity("X"), equity("Y"));

        assertThat(Notices.answer(loaded, load(dated))).isEqualTo("yes: new changes of definition: 1");
        assertThat(Notices.answer(edited, load(equity(change.apply(terms(id))))))
                .contains("holds from " + FROM);

        Rig restarted = untilLoad(time, equity("X"), equity("Y"));
        Notices.answer(restarted, load(dated));
        restarted.restart();
        Stream.of(always, never, loaded, edited, restarted).forEach(AmendedDefinitionTest::afterLoad);
        assertThat(loaded.published().briefLevels(id))
                .isEqualTo(always.published().briefLevels(id))
                .isEqualTo(edited.published().briefLevels(id))
                .isNotEqualTo(never.published().briefLevels(id));
        assertThat(loaded.published().briefLevels(other))
                .isEqualTo(never.published().briefLevels(other));
        assertThat(Notices.state(restarted))
                .isEqualTo(Notices.state(loaded))
                .isEqualTo(Notices.state(loaded.restart()));
        assertThat(Notices.answer(edited, load(equity(change.apply(terms(id))))))
                .isEqualTo("yes: nothing is new");
        assertThat(Notices.answer(edited, load(dated))).isEqualTo("yes: nothing is new");
    }

    @Test
    void aChangeCanBeWithdrawnUntilItsDayBegins() {
        Rig rig = Rig.opened(equity(terms("X").from(FROM, terms("X").hours("10:00", "14:00"))));

        assertThat(Notices.answer(rig, load(equity("X")))).isEqualTo("yes: new changes of definition: 1");

        assertThat(rig.until(FROM + "T23:00").published().briefLevels("X"))
                .last()
                .asString()
                .startsWith("17:00");
    }

    @Test
    void whatWouldAlterThePastIsRefusedWithTheWayToDoIt() {
        Rig rig = Rig.opened(equity("X").withholding("*=0.3"));

        assertThat(Notices.answer(rig, load(equity("X").withholding("*=0.1"))))
                .startsWith("no")
                .contains("2024-01-04 = 0.15");
        assertThat(Notices.answer(rig, load(equity(terms("X").currency("EUR")).withholding("*=0.3"))))
                .startsWith("no")
                .contains("new id");
        assertThat(Notices.answer(
                        rig,
                        load(equity(terms("X").from("2024-01-03", terms("X").everyTick()))
                                .withholding("*=0.3"))))
                .startsWith("no")
                .contains("2024-01-03 has begun");
    }

    private static Rig untilLoad(String time, EquityBuilder first, EquityBuilder second) {
        return Rig.opened(first, second).at("2024-01-03T10:30").trade("A", "51").until(time);
    }

    private static void afterLoad(Rig rig) {
        rig.until("2024-01-03T21:00").closes("2024-01-03", "A=51 B=25");
        rig.at(FROM + "T10:10")
                .trade("A", "52")
                .at(FROM + "T10:50")
                .trade("B", "30")
                .until(FROM + "T17:30");
        rig.closes(FROM, "A=52 B=30").at("2024-01-05T10:10").trade("A", "53").until("2024-01-05T12:00");
    }
}
