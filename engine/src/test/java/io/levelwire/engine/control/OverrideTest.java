package io.levelwire.engine.control;

import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.Notices.answer;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.CommandBuilder;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import java.math.BigDecimal;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The basket is 10 A at 50 and 20 B at 25, with a divisor of 1. */
class OverrideTest {
    @Test
    void theMovesShownAreThoseThatFollow() {
        Rig rig = Rig.opened(
                new Listing("A", "EUR", "", null),
                Notation.closes("2024-01-02", "EUR/USD=1"),
                equity("X"),
                new Leveraged(terms("D").build(), "X", BigDecimal.valueOf(-2), null),
                basket("B=1").name("B"),
                equity("OTHER").basket("B"));
        rig.fx("EUR/USD", "1.2", "", "");
        byte[] before = Notices.state(rig);
        String tried = answer(rig, override("A", "55").dryRun());
        assertThat(Notices.state(rig)).isEqualTo(before);

        assertThat(answer(rig, override("A", "55"))).isEqualTo(tried);
        assertThat(tried.lines().skip(1))
                .containsExactly("D: 800.00 to 680.00 (-15.00%)", "X: 1100.00 to 1160.00 (+5.45%)");
        assertThat(rig.level("X")).isCloseTo(1160, Offset.offset(1e-9));
        assertThat(rig.level("D")).isCloseTo(680, Offset.offset(1e-9));
    }

    @Test
    void aContractMovesItsIndex() {
        Rig rig = Rig.opened(futures("F"), Notation.closes("2024-01-02", "ESH2024=100"))
                .trade("ESH4", "110");
        assertThat(answer(rig, override("ESH2024", "99")).lines().skip(1))
                .containsExactly("F: 1100.00 to 990.00 (-10.00%)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "5000", "39.99", "60.01"})
    void anImplausiblePriceIsWarnedOfOrRefused(String price) {
        Rig rig = Rig.opened(equity("X"));
        byte[] before = Notices.state(rig);
        assertThat(answer(rig, override("A", price).build().ifPlausible()))
                .startsWith("no: " + price + " is implausible for A")
                .contains("--force", "X: 1000.00 to ");
        assertThat(Notices.state(rig)).isEqualTo(before);
        assertThat(answer(rig, override("A", price)))
                .startsWith("yes: ")
                .contains("\nwarning: " + price + " is implausible for A");
    }

    @ParameterizedTest
    @ValueSource(strings = {"40", "60", "4900"})
    void aPriceNearTheLastCloseOrThePresentOneIsPlausible(String price) {
        Rig rig = Rig.opened(equity("X")).trade("A", "5000");
        assertThat(answer(rig, override("A", price).build().ifPlausible()))
                .startsWith("yes: ")
                .doesNotContain("warning");
    }

    @Test
    void theAnswerFitsHoweverManyIndicesMove() {
        Rig rig = Rig.opened(IntStream.range(0, 1200)
                .mapToObj(i -> equity(terms("X" + i).everyTick()))
                .toArray(Input[]::new));
        assertThat(answer(rig, override("A", "0")))
                .contains("warning", "X0: 1000.00 to 500.00 (-50.00%)")
                .endsWith(" other indices");
    }

    private static CommandBuilder override(String symbol, String price) {
        return command(CommandKind.OVERRIDE, symbol).price(price);
    }
}
