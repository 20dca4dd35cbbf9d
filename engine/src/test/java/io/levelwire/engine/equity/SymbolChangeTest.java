package io.levelwire.engine.equity;

import static io.levelwire.engine.equity.WorkedExample.FRIDAY;
import static io.levelwire.engine.equity.WorkedExample.MONDAY;
import static io.levelwire.engine.equity.WorkedExample.THURSDAY;
import static io.levelwire.engine.equity.WorkedExample.TUESDAY;
import static io.levelwire.engine.equity.WorkedExample.UNCHANGED;
import static io.levelwire.engine.equity.WorkedExample.WEDNESDAY;
import static io.levelwire.engine.equity.WorkedExample.index;
import static io.levelwire.engine.rig.ActionBuilder.action;
import static io.levelwire.engine.rig.ActionBuilder.dividend;
import static io.levelwire.engine.rig.ActionBuilder.rename;
import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.CommandBuilder.load;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.Notation.closes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.equity.series.ActionRules;
import io.levelwire.engine.equity.series.RebalancePhasing;
import io.levelwire.engine.equity.series.ShareUpdateRules;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.CompositionBuilder;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.version.EngineVersion;
import java.math.BigDecimal;
import java.time.Month;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A becomes N in the {@link WorkedExample}. */
class SymbolChangeTest {
    private static final String RENAMED = "20 B at 25, 10 N at 50, divisor 1";
    private final Input change = rename(THURSDAY, "A", "N");

    @Test
    void theNewSymbolsTicksAndClosesCountAndTheOldOnesDoNot() {
        WorkedExample run = new WorkedExample(index(), change);
        run.rig
                .closes(WEDNESDAY, "A=50 B=25")
                .restart()
                .until(THURSDAY + "T09:00")
                .trade("A", "70")
                .trade("N", "55");
        assertThat(run.rig.level("X")).isCloseTo(1050, within(1e-9));
        run.rig.closes(THURSDAY, "A=70 B=25 N=60");
        assertThat(run.close(THURSDAY)).isEqualTo("1100.00");
        assertThat(run.opening(THURSDAY)).isEqualTo(RENAMED);
    }

    @Test
    void oneLoadedDuringItsDayAppliesAtOnceAndCannotBeCancelled() {
        Rig rig = Rig.opened(index());
        assertThat(Notices.answer(rig, load(rename(WEDNESDAY, "A", "N")))).startsWith("yes");
        assertThat(rig.trade("N", "55").level("X")).isCloseTo(1050, within(1e-9));
        assertThat(Notices.answer(rig, command(CommandKind.CANCEL, "A").on(WEDNESDAY)))
                .startsWith("no")
                .contains("have been applied");
    }

    @Test
    void aCancelledOneLeavesLaterActionsWithTheOldSymbol() {
        WorkedExample run = new WorkedExample(
                index(), change, action(FRIDAY, "A", ActionType.SPLIT).ratio(2, 1));
        run.rig.send(command(CommandKind.CANCEL, "A").on(THURSDAY));
        assertThat(run.opening(FRIDAY)).isEqualTo("20 A at 25, 20 B at 25, divisor 1");
    }

    /** A is worth 1000 dollars of 1500. The dividend is 7 euros net, so M′ = 1360. */
    @Test
    void theListingPassesOnThroughChangesInAnyOrder() {
        Input[] folder = {
            new Listing("A", "EUR", "DE", null),
            new Listing("M", "", "", null),
            rename(FRIDAY, "N", "M"),
            change,
            dividend(MONDAY, "M", "10"),
            index().returns(EquityReturn.NET).withholding("DE=0.3"),
            closes(TUESDAY, "EUR/USD=2")
        };
        WorkedExample run = new WorkedExample(folder);
        assertThat(run.opening(MONDAY)).isEqualTo("20 B at 25, 10 M at 43, divisor 1.36");
        assertThat(Notices.answer(run.rig, load(folder))).isEqualTo("yes: nothing is new");
    }

    @ParameterizedTest
    @CsvSource({
        "A, 2024-01-04, true",
        "A, 2024-01-04, false",
        "N, 2024-01-04, true",
        "N, 2024-01-04, false",
        "A, 2024-01-05, true"
    })
    void anActionFindsTheCompanyUnderEitherSymbol(String symbol, String date, boolean isFirst) {
        Input split = action(date, symbol, ActionType.SPLIT).ratio(2, 1);
        assertThat(new WorkedExample(index(), isFirst ? split : change, isFirst ? change : split).opening(date))
                .isEqualTo("20 B at 25, 20 N at 25, divisor 1");
    }

    @Test
    void anotherCompanyMayTakeTheOldSymbol() {
        WorkedExample run = new WorkedExample(
                index(),
                change,
                closes(FRIDAY, "A=8"),
                action(MONDAY, "A", ActionType.SPLIT).ratio(2, 1),
                basket("A=5 N=10").on(MONDAY));
        assertThat(run.opening(MONDAY)).isEqualTo(RENAMED);
        assertThat(run.opening("2024-01-09")).isEqualTo("5 A at 4, 10 N at 50, divisor 0.52");
    }

    @Test
    void soMayOneThatItSpinsOff() {
        WorkedExample run = new WorkedExample(
                index(),
                change,
                action(THURSDAY, "N", ActionType.SPIN_OFF)
                        .other("A")
                        .ratio(1, 1)
                        .price("10"),
                action(FRIDAY, "A", ActionType.SPLIT).ratio(2, 1));
        assertThat(run.opening(FRIDAY)).isEqualTo("20 A at 5, 20 B at 25, 10 N at 40, divisor 1");
    }

    @Test
    void aDeferredShareCountFollows() {
        ActionRules deferred =
                new ActionRules(false, 2, new ShareUpdateRules(new BigDecimal("0.1"), Set.of(Month.MARCH), Set.of()));
        WorkedExample run = new WorkedExample(
                index().actionRules(deferred),
                action(WEDNESDAY, "A", ActionType.SHARES).amount("12"),
                change);
        assertThat(run.opening("2024-02-01")).isEqualTo("20 B at 25, 12 N at 50, divisor 1.1");
    }

    /** The confirmed dividend is 2 more on 10 shares, at a divisor of 0.9. */
    @Test
    void aDividendEstimateFollows() {
        WorkedExample run = new WorkedExample(
                new Listing("A", "", "JP", null),
                index().returns(EquityReturn.GROSS).correctedCountries("JP"),
                dividend(WEDNESDAY, "A", "10"),
                change,
                action(FRIDAY, "N", ActionType.DIVIDEND_CORRECTION).amount("12").corrects(WEDNESDAY));
        assertThat(run.close(FRIDAY)).isEqualTo("1022.22");
    }

    @ParameterizedTest
    @CsvSource({"A=0.8 B=0.2, true", "A=16 B=8, false"})
    void aPhasedCompositionFollows(String amounts, boolean byWeight) {
        CompositionBuilder review = basket(amounts).on(WEDNESDAY);
        WorkedExample run = new WorkedExample(
                index().phasing(new RebalancePhasing(3, "", false)), byWeight ? review.byWeight() : review, change);
        assertThat(run.opening(MONDAY)).isEqualTo("8 B at 25, 16 N at 50, divisor 1");
    }

    @ParameterizedTest
    @CsvSource({"A=0.8 B=0.2, true", "A=16 B=8, false"})
    void soDoesALaterOneThatStillHasTheOldSymbol(String amounts, boolean byWeight) {
        CompositionBuilder review = basket(amounts).on(FRIDAY);
        WorkedExample run = new WorkedExample(index(), byWeight ? review.byWeight() : review, change);
        run.rig.until(FRIDAY + "T09:00").closes(FRIDAY, "B=25 N=50");
        assertThat(run.opening(MONDAY)).isEqualTo("8 B at 25, 16 N at 50, divisor 1");
    }

    @Test
    void anAdditionWithoutACloseOfItsOwnTakesThatOfItsFormerSymbol() {
        WorkedExample run = new WorkedExample(
                index(),
                closes(TUESDAY, "C=40"),
                action(WEDNESDAY, "C", ActionType.SPLIT).ratio(2, 1),
                rename(THURSDAY, "C", "D"),
                basket("A=10 D=25").on(THURSDAY));
        assertThat(run.opening(FRIDAY)).isEqualTo("10 A at 50, 25 D at 20, divisor 1");
    }

    @Test
    void aBuyerMayChangeItsSymbolAsItBuys() {
        WorkedExample run = new WorkedExample(
                index(), action(THURSDAY, "B", ActionType.MERGER).other("A").ratio(1, 2), change);
        assertThat(run.opening(THURSDAY)).isEqualTo("20 N at 50, divisor 1");
    }

    @Test
    void aLeavingPriceOfTheSameNightMovesTheLevel() {
        assertThat(new WorkedExample(
                                index(),
                                change,
                                action(THURSDAY, "N", ActionType.DELETE).price("40"))
                        .close(THURSDAY))
                .isEqualTo("900.00");
    }

    @ParameterizedTest
    @CsvSource({"B, is a member already", "E, list both in one currency"})
    void oneThatCannotBeRightChangesNothing(String symbol, String reason) {
        WorkedExample run =
                new WorkedExample(index(), new Listing("E", "EUR", "", null), rename(THURSDAY, "A", symbol));
        assertThat(run.openingDespiteRefusals(THURSDAY)).isEqualTo(UNCHANGED);
        assertThat(run.rig.published().refusals())
                .singleElement()
                .extracting(Published.Refusal::text)
                .asString()
                .contains(reason);
    }

    @Test
    void theFirstRulesDoNotKnowIt() {
        assertThat(WorkedExample.under(EngineVersion.FIRST, change)
                        .rig
                        .published()
                        .refusals())
                .extracting(Published.Refusal::text)
                .containsExactly("unknown ActionType");
    }
}
