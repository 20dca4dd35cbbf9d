package io.levelwire.engine.control;

import static io.levelwire.engine.rig.ActionBuilder.action;
import static io.levelwire.engine.rig.ActionBuilder.dividend;
import static io.levelwire.engine.rig.CommandBuilder.load;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;

class LoadCommandTest {
    private static final LocalDate TODAY = LocalDate.of(2024, 1, 3);

    private final Rig rig = Rig.opened(equity("X")).trade("B", "25");

    @Test
    void oneBadItemRefusesTheWhole() {
        byte[] before = Notices.state(rig);

        assertThat(Notices.answer(
                        rig,
                        load(
                                new Listing("C", "EUR", "", null),
                                equity(terms("NEW").baseDate(TODAY)),
                                equity("OLD"))))
                .startsWith("no")
                .contains("already closed");
        assertThat(Notices.state(rig)).isEqualTo(before);
    }

    @Test
    void aDryRunAndASecondLoadChangeNothing() {
        Input[] folder = {
            equity("X"),
            equity(terms("NEW").baseDate(TODAY)),
            basket("A=1").on("2024-01-04"),
            dividend("2024-01-03", "A", "1"),
            Notation.closes("2024-01-03", "A=50")
        };
        byte[] before = Notices.state(rig);
        String promised = Notices.answer(rig, load(folder).dryRun());
        assertThat(Notices.state(rig)).isEqualTo(before);

        assertThat(Notices.answer(rig, load(folder))).startsWith("yes: new").isEqualTo(promised);
        byte[] after = Notices.state(rig);
        assertThat(Notices.answer(rig, load(folder))).isEqualTo("yes: nothing is new");
        assertThat(Notices.state(rig)).isEqualTo(after);
    }

    @Test
    void aLateSplitAppliesInMidDayAndKeepsTheDaysPrices() {
        rig.trade("A", "26")
                .send(load(action("2024-01-03", "A", ActionType.SPLIT).ratio(2, 1)))
                .until("2024-01-03T10:00");

        assertThat(rig.published().briefLevels("X")).containsExactly("10:00 POINT 1020.00 LIVE");
    }

    @Test
    void newIndicesStartFromTheirBaseDate() {
        rig.send(load(
                equity(terms("NEW").baseDate(TODAY)),
                new Leveraged(terms("TWICE").everyTick().baseDate(TODAY).build(), "X", BigDecimal.valueOf(2), null)));
        rig.closes("2024-01-03", "A=50 B=25")
                .until("2024-01-04T09:00")
                .trade("A", "60")
                .until("2024-01-04T10:00");

        assertThat(rig.published().briefLevels("NEW")).containsExactly("10:00 POINT 1100.00 INDICATIVE carried");
        assertThat(rig.published().briefLevels("TWICE")).containsExactly("09:00 CHANGE 1200.00 INDICATIVE carried");
    }
}
