package io.levelwire.engine.equity;

import static io.levelwire.engine.equity.WorkedExample.FRIDAY;
import static io.levelwire.engine.equity.WorkedExample.MONDAY;
import static io.levelwire.engine.equity.WorkedExample.THURSDAY;
import static io.levelwire.engine.equity.WorkedExample.WEDNESDAY;
import static io.levelwire.engine.equity.WorkedExample.index;
import static io.levelwire.engine.rig.ActionBuilder.action;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.Notation.closes;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.series.RebalancePhasing;
import io.levelwire.engine.rig.ActionBuilder;
import org.junit.jupiter.api.Test;

/** Actions during a phased rebalance of the {@link WorkedExample} example. */
class PhasedRebalanceTest {
    /** C, worth 100, is down to 50 when it leaves on Thursday's close. It must not come back. */
    @Test
    void aSpinOffThatLeavesIsStruckFromThePhase() {
        WorkedExample run = new WorkedExample(
                index().phasing(new RebalancePhasing(4, "", false)),
                spinOff(WEDNESDAY, "A", "C").price("20").eligible(false),
                closes(WEDNESDAY, "C=20"),
                closes(THURSDAY, "C=20"),
                basket("A=0.5 B=0.5").byWeight().on(WEDNESDAY));

        // M = 950 without C. w₀ is 4/9 and 5/9, so after the third of four steps A has 1/9 + 3/8 = 35/72 of it.
        assertThat(run.opening(MONDAY)).isEqualTo("11.545139 A at 40, 19.527778 B at 25, divisor 0.95");
    }

    /** A goes from 50% by 60% and 70% to 80%. C has no price yet, and stays at one for every two A. */
    @Test
    void aSpinOffKeepsItsRatioInAPhaseByShares() {
        WorkedExample run = new WorkedExample(
                index().phasing(new RebalancePhasing(3, "", false)),
                basket("A=16 B=8").on(WEDNESDAY),
                spinOff(THURSDAY, "A", "C"));

        assertThat(run.opening(FRIDAY)).isEqualTo("14 A at 50, 12 B at 25, 7 C at 0, divisor 1");
        assertThat(run.opening(MONDAY)).isEqualTo("16 A at 50, 8 B at 25, 8 C at 0, divisor 1");
    }

    /** A goes from 65% to 80%, and C and D grow with it. */
    @Test
    void soDoesASpinOffOfASpinOff() {
        WorkedExample run = new WorkedExample(
                index().phasing(new RebalancePhasing(2, "", false)),
                basket("A=0.8 B=0.2").byWeight().on(WEDNESDAY),
                spinOff(THURSDAY, "A", "C"),
                spinOff(THURSDAY, "C", "D"));

        assertThat(run.opening(FRIDAY)).isEqualTo("16 A at 50, 8 B at 25, 8 C at 0, 4 D at 0, divisor 1");
    }

    /** Half way from 50% to 80% is 65%, which is 26 shares at 25. */
    @Test
    void aSplitLeavesTheWeightsOfAPhaseAtExPrices() {
        WorkedExample run = new WorkedExample(
                index().phasing(new RebalancePhasing(2, "", true)),
                basket("A=16 B=8").on(WEDNESDAY),
                action(THURSDAY, "A", ActionType.SPLIT).ratio(2, 1));

        assertThat(run.opening(THURSDAY)).isEqualTo("26 A at 25, 14 B at 25, divisor 1");
    }

    private static ActionBuilder spinOff(String date, String parent, String child) {
        return action(date, parent, ActionType.SPIN_OFF).other(child).ratio(1, 2);
    }
}
