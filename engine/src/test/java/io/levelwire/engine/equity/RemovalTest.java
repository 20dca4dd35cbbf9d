package io.levelwire.engine.equity;

import static io.levelwire.engine.equity.WorkedExample.THURSDAY;
import static io.levelwire.engine.equity.WorkedExample.WEDNESDAY;
import static io.levelwire.engine.equity.WorkedExample.index;
import static io.levelwire.engine.rig.ActionBuilder.action;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.Notation.closes;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ActionType;
import org.junit.jupiter.api.Test;

/** Constituents that leave the {@link WorkedExample} example between reviews. */
class RemovalTest {
    /** A leaves at 60 of a level of 1100, so D′ = 500 / 1100. B alone then rises 10%, and A's price is of no account. */
    @Test
    void aBdrLeavesInMidCycleAndIsNotReplaced() {
        WorkedExample run = new WorkedExample(
                index(),
                closes(WEDNESDAY, "A=60 B=25"),
                action(THURSDAY, "A", ActionType.DELETE),
                closes(THURSDAY, "A=1 B=27.5"));

        assertThat(run.opening(THURSDAY)).isEqualTo("20 B at 25, divisor 0.454545");
        assertThat(run.close(THURSDAY)).isEqualTo("1210.00");
    }

    /** A was half of the close, so half is lost, although the review has ten times the shares: D′ = 5000 / 500. */
    @Test
    void aLossOnTheNightOfAReviewIsOnTheClosingShares() {
        WorkedExample run = new WorkedExample(
                index(), basket("A=100 B=200").on(WEDNESDAY), action(THURSDAY, "A", ActionType.INSOLVENCY));

        assertThat(run.opening(THURSDAY)).isEqualTo("200 B at 25, divisor 10");
        assertThat(run.close(THURSDAY)).isEqualTo("500.00");
    }

    /** 20 new shares leave at 15: M = 300 + 500. */
    @Test
    void aLeavingPriceAfterASplitIsPerNewShare() {
        WorkedExample run = new WorkedExample(
                index(),
                action(WEDNESDAY, "A", ActionType.SPLIT).ratio(2, 1),
                action(WEDNESDAY, "A", ActionType.DELETE).price("15"));

        assertThat(run.close(WEDNESDAY)).isEqualTo("800.00");
    }
}
