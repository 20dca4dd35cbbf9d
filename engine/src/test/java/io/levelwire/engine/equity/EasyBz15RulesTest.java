package io.levelwire.engine.equity;

import static io.levelwire.engine.equity.WorkedExample.THURSDAY;
import static io.levelwire.engine.equity.WorkedExample.WEDNESDAY;
import static io.levelwire.engine.equity.WorkedExample.index;
import static io.levelwire.engine.rig.ActionBuilder.action;
import static io.levelwire.engine.rig.ActionBuilder.dividend;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.equity.series.ActionRules;
import io.levelwire.engine.equity.series.RebalancePhasing;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.rig.EquityBuilder;
import io.levelwire.engine.version.EngineVersion;
import org.junit.jupiter.api.Test;

/** Each rule on the {@link WorkedExample} example. */
class EasyBz15RulesTest {
    private static final ActionRules COMBINED = new ActionRules(true, 2, null);
    private static final RebalancePhasing AT_EX_PRICES = new RebalancePhasing(1, "", true);

    private final Input bonus =
            action(WEDNESDAY, "A", ActionType.STOCK_DIVIDEND).ratio(1, 4);
    private final Input rights =
            action(WEDNESDAY, "A", ActionType.RIGHTS).ratio(1, 4).price("20");
    private final Input cash = dividend(WEDNESDAY, "A", "4");

    /** (50 + 0.25 × 20 − 4) / (1 + 0.25 + 0.25) = 34, and M′ = 15 × 34 + 500. */
    @Test
    void aDaysEventsMakeOneExPriceInAnyOrder() {
        String expected = "15 A at 34, 20 B at 25, divisor 1.01";

        assertThat(new WorkedExample(net().actionRules(COMBINED), bonus, rights, cash).opening(WEDNESDAY))
                .isEqualTo(expected);
        assertThat(new WorkedExample(net().actionRules(COMBINED), cash, rights, bonus).opening(WEDNESDAY))
                .isEqualTo(expected);
    }

    @Test
    void twoSplitsMultiply() {
        Input[] splits = {net().actionRules(COMBINED), split(2, 1), split(5, 1)};
        assertThat(new WorkedExample(splits).opening(WEDNESDAY)).isEqualTo("100 A at 5, 20 B at 25, divisor 1");
        assertThat(WorkedExample.under(EngineVersion.FIRST, splits).opening(WEDNESDAY))
                .isEqualTo("60 A at 8.333333, 20 B at 25, divisor 1");
        assertThat(new WorkedExample(net().actionRules(COMBINED), split(1, 100), split(100, 1)).opening(WEDNESDAY))
                .isEqualTo(WorkedExample.UNCHANGED);
    }

    /** The other events are per share held before the split, and make 15 shares at 34 without it. */
    @Test
    void aSplitDividesWhatTheOtherEventsLeave() {
        assertThat(new WorkedExample(net().actionRules(COMBINED), bonus, split(2, 1), rights, cash).opening(WEDNESDAY))
                .isEqualTo("30 A at 17, 20 B at 25, divisor 1.01");
    }

    /** 50 / 1.25 = 40; (4 × 40 + 20) / 5 = 36; 36 − 4 = 32, on 10 × 1.25 × 1.25 shares. */
    @Test
    void otherIndicesTakeThemInFileOrder() {
        assertThat(new WorkedExample(net(), bonus, rights, cash).opening(WEDNESDAY))
                .isEqualTo("15.625 A at 32, 20 B at 25, divisor 1");
    }

    /** (50 − 4) / 1.25 = 36.8, on half of 12.5 shares: M′ = 230 + 500. */
    @Test
    void aFreeFloatBetweenTwoEventsLeavesThemCombined() {
        Input freeFloat = action(WEDNESDAY, "A", ActionType.FREE_FLOAT).amount("0.5");

        assertThat(new WorkedExample(net().actionRules(COMBINED), bonus, freeFloat, cash).opening(WEDNESDAY))
                .isEqualTo("6.25 A at 36.8, 20 B at 25, divisor 0.73");
    }

    /** At the closes 80% is 16 A, which pay 160. That leaves 840: 672 buy A at 40, and 168 buy B at 25. */
    @Test
    void weightsBecomeSharesAtExPrices() {
        Input review = basket("A=0.8 B=0.2").byWeight().on(WEDNESDAY);
        Input dividend = dividend(THURSDAY, "A", "10");

        assertThat(new WorkedExample(net().phasing(AT_EX_PRICES), review, dividend).opening(THURSDAY))
                .isEqualTo("16.8 A at 40, 6.72 B at 25, divisor 0.84");
        assertThat(new WorkedExample(net(), review, dividend).opening(THURSDAY))
                .isEqualTo("16 A at 40, 8 B at 25, divisor 0.84");
    }

    /** The same, with the first divisor of a million. */
    @Test
    void soDoThoseOfTheInitialPortfolio() {
        WorkedExample run = new WorkedExample(
                net().phasing(AT_EX_PRICES), basket("A=0.8 B=0.2").byWeight(), dividend(WEDNESDAY, "A", "10"));

        assertThat(run.opening(WEDNESDAY)).isEqualTo("16800000 A at 40, 6720000 B at 25, divisor 840000");
    }

    private static Input split(int received, int held) {
        return action(WEDNESDAY, "A", ActionType.SPLIT).ratio(received, held);
    }

    private static EquityBuilder net() {
        return index().returns(EquityReturn.NET);
    }
}
