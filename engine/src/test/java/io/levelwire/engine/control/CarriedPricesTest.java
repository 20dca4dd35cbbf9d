package io.levelwire.engine.control;

import static io.levelwire.engine.rig.ActionBuilder.action;
import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.CommandBuilder.load;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.engine.rig.Wire;
import io.levelwire.engine.version.EngineVersion;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What has not ticked yet when a day in progress is built anew: at once for one index, and in slices for many. */
class CarriedPricesTest {
    private static final String ID = "N0";
    private static final String RIGHT = "A=50 B=25 EUR/USD=1";

    @ParameterizedTest
    @ValueSource(ints = {1, 130})
    void aCorrectedFixingIsCarried(int indices) {
        Rig right = opened(indices, RIGHT);
        Rig rig = correct(opened(indices, "A=50 B=25 EUR/USD=2"), right);

        assertThat(rig.level(ID)).isEqualTo(1000);
        assertThat(rig.restart().trade("A", "52").level(ID)).isEqualTo(1020);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 130})
    void aRateThatHasTickedOutranksIt(int indices) {
        Rig rig = opened(indices, "A=50 B=25 EUR/USD=2").fx("EUR/USD", "1.5", "", "");

        assertThat(correct(rig, opened(indices, RIGHT)).level(ID)).isEqualTo(1250);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 130})
    void aBandIsCentredOnTheCorrectedClose(int indices) {
        Rig rig = correct(opened(indices, "A=500 B=25 EUR/USD=1"), opened(indices, RIGHT));

        assertThat(rig.trade("A", "52").level(ID)).isEqualTo(1020);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 130})
    void orOnThePriceAfterALateSplitUnlessTheShareHasTraded(int indices) {
        Rig rig = opened(indices, RIGHT).trade("B", "27");

        finish(rig.send(load(action("2024-01-03", "A", ActionType.SPLIT).ratio(2, 1))));

        assertThat(rig.trade("A", "26").trade("B", "29").level(ID)).isEqualTo(1100);
    }

    @Test
    void theFirstRulesKeepTheWrongFixingAndBand() {
        Start first = new Start(1, TimeSource.FEED).under(EngineVersion.FIRST);

        Rig rig = correct(opened(first, 1, "A=500 B=25 EUR/USD=2"), opened(first, 1, RIGHT));

        assertThat(rig.trade("A", "52").level(ID)).isEqualTo(1500);
    }

    private static Rig correct(Rig rig, Rig right) {
        Correction correction = rig.engine()
                .inspector()
                .corrections()
                .diff(right.engine().inspector().corrections(), Map.of(), List.of());
        assertThat(Notices.answer(rig, command(CommandKind.CORRECT, "").build().with(List.of(Wire.bytes(correction)))))
                .startsWith("yes");
        return finish(rig);
    }

    private static Rig finish(Rig rig) {
        while (rig.engine().owesSessionWork()) {
            rig.restart().control(Wire.clock(rig.engine().timeNs(), true));
        }
        return rig;
    }

    private static Rig opened(int indices, String closes) {
        return opened(new Start(1, TimeSource.FEED).inSlices(1), indices, closes);
    }

    private static Rig opened(Start start, int indices, String closes) {
        Rig rig = new Rig(start).send(new Listing("B", "EUR", "", null), basket("A=10 B=20"));
        IntStream.range(0, indices)
                .forEach(i -> rig.send(equity(terms("N" + i).everyTick().bandPercent(10))));
        return rig.closes(TermsBuilder.BASE_DATE, closes)
                .until("2024-01-03T09:00")
                .send(new Loaded());
    }
}
