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
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.Notation.closes;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.equity.series.ActionRules;
import io.levelwire.engine.equity.series.ShareUpdateRules;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.ActionBuilder;
import io.levelwire.engine.rig.EquityBuilder;
import java.math.BigDecimal;
import java.time.Month;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each rule on the {@link WorkedExample} example. */
class MarketVectorRulesTest {
    private static final ActionRules DEFERRED = new ActionRules(
            false, 2, new ShareUpdateRules(new BigDecimal("0.1"), Set.of(Month.MARCH), Set.of(Month.JUNE)));

    /** Tax falls on the unfranked 40% alone: 5 × (1 − 0.3 × 0.4) = 4.4, so M′ = 956. */
    @Test
    void theFrankedPartOfADividendIsFreeOfTax() {
        WorkedExample run =
                new WorkedExample(net(), dividend(WEDNESDAY, "A", "5").franked("0.6"));

        assertThat(run.opening(WEDNESDAY)).isEqualTo("10 A at 45.6, 20 B at 25, divisor 0.956");
    }

    /** The price falls by 5 and the index bears it: 10 × 45 + 500 = 950, before and after the amount is known. */
    @Test
    void anUnknownDividendCountsAsZeroForGood() {
        WorkedExample run = new WorkedExample(
                net().unknownDividendIsZero().correctedCountries("JP", "KR"),
                new Listing("A", "", "BR", null),
                action(WEDNESDAY, "A", ActionType.DIVIDEND),
                closes(WEDNESDAY, "A=45"),
                correction(FRIDAY, "5"));

        assertThat(run.opening(WEDNESDAY)).isEqualTo(UNCHANGED);
        assertThat(run.close(FRIDAY)).isEqualTo("950.00");
    }

    /**
     * The estimate of 10 is 7 net, so the divisor of the ex-date is 0.93. The confirmed 12 adds 2 × 0.7 × 10 / 0.93 =
     * 15.05 points, by the 10 shares of that date and not the 30 held since.
     */
    @ParameterizedTest
    @CsvSource({"JP, 1015.05", "KR, 1015.05", "US, 1000.00"})
    void aConfirmedDividendAddsIndexPointsAndRestatesNothing(String country, String level) {
        WorkedExample run = new WorkedExample(
                net().correctedCountries("JP", "KR"),
                new Listing("A", "", country, null),
                dividend(WEDNESDAY, "A", "10"),
                action(THURSDAY, "A", ActionType.SHARES).amount("30"),
                correction(FRIDAY, "12"));

        assertThat(run.close(FRIDAY)).isEqualTo(level);
        assertThat(run.close(THURSDAY)).isEqualTo("1000.00");
    }

    /** 12 shares are 20% more. From 1 February M′ = 600 + 500. */
    @Test
    void aLargeShareChangeWaitsForTheNextMonth() {
        WorkedExample run = deferredShares(WEDNESDAY, "12");

        assertThat(run.opening("2024-01-31")).isEqualTo(UNCHANGED);
        assertThat(run.opening("2024-02-01")).isEqualTo("12 A at 50, 20 B at 25, divisor 1.1");
    }

    /** The count that was waiting for February is part of the 13. */
    @Test
    void sharesIssuedInAMergerApplyOnTheirDate() {
        WorkedExample run = deferredShares(WEDNESDAY, "12");
        run.rig
                .send(action(FRIDAY, "A", ActionType.SHARES).amount("13").fromMerger())
                .restart();
        assertThat(run.opening(FRIDAY)).isEqualTo("13 A at 50, 20 B at 25, divisor 1.15");
        assertThat(run.opening("2024-02-01")).isEqualTo("13 A at 50, 20 B at 25, divisor 1.15");
    }

    /** 30 March is a Saturday, and the next day of calculation is the first of April. */
    @Test
    void aLargeShareChangeOnAMonthsLastWeekendIsNotLate() {
        assertThat(deferredShares("2024-03-30", "12").opening("2024-04-01"))
                .isEqualTo("12 A at 50, 20 B at 25, divisor 1.1");
    }

    /** 11 shares are 10% more, and not over it. After the third Friday of March M′ = 550 + 500. */
    @Test
    void aSmallShareChangeWaitsForTheReview() {
        WorkedExample run = deferredShares(WEDNESDAY, "11");

        assertThat(run.opening("2024-03-15")).isEqualTo(UNCHANGED);
        assertThat(run.opening("2024-03-18")).isEqualTo("11 A at 50, 20 B at 25, divisor 1.05");
    }

    /** June takes the 11 shares with a cap factor of 10/11. So July's 22 are twice as many: 20 index shares. */
    @Test
    void anUpdateMonthTakesTheSharesAndKeepsTheWeight() {
        WorkedExample run = deferredShares("2024-04-02", "11");
        run.rig.send(action("2024-07-02", "A", ActionType.SHARES).amount("22"));

        assertThat(run.opening("2024-06-24")).isEqualTo(UNCHANGED);
        assertThat(run.opening("2024-08-01")).isEqualTo("20 A at 50, 20 B at 25, divisor 1.5");
    }

    /** B has 40 shares at a free float of a half. It gains 10 × 11/5 = 22 index shares: M′ = 42 × 25 = 1050. */
    @Test
    void aBuyerInsideGainsTheTargetsIndexShares() {
        WorkedExample run = new WorkedExample(
                index(),
                basket("A=10").constituent("B", BigDecimal.valueOf(40), new BigDecimal("0.5"), BigDecimal.ONE),
                merger("B").ratio(11, 5));

        assertThat(run.opening(WEDNESDAY)).isEqualTo("42 B at 25, divisor 1.05");
    }

    /** 10 A become 5 C at 110: M′ = 550 + 500. */
    @Test
    void anEligibleBuyerOutsideTakesTheTargetsPlace() {
        WorkedExample run = new WorkedExample(
                index(), closes(TUESDAY, "C=110"), merger("C").ratio(1, 2).eligible(true));

        assertThat(run.opening(WEDNESDAY)).isEqualTo("20 B at 25, 5 C at 110, divisor 1.05");
    }

    /** A's 500 leave, and nothing comes in: M′ = 500. */
    @Test
    void anIneligibleBuyerOutsideStaysOut() {
        WorkedExample run = new WorkedExample(
                index(), closes(TUESDAY, "C=110"), merger("C").ratio(1, 2).eligible(false));

        assertThat(run.opening(WEDNESDAY)).isEqualTo("20 B at 25, divisor 0.5");
    }

    /** No shares change hands, whoever pays: M′ = 500. */
    @ParameterizedTest
    @CsvSource({"B", "C"})
    void aTakeoverForCashDeletesTheTarget(String buyer) {
        assertThat(new WorkedExample(index(), merger(buyer)).opening(WEDNESDAY)).isEqualTo("20 B at 25, divisor 0.5");
    }

    /** One C for two A at an indicative 8 takes 4 off A: 460 + 500 + 5 × 8 = 1000. */
    @Test
    void aSpinOffKeepsItsIndicativePriceUntilItTrades() {
        WorkedExample run = new WorkedExample(index(), spinOff().price("8"), closes(WEDNESDAY, "A=46 B=25"));

        assertThat(run.opening(WEDNESDAY)).isEqualTo("10 A at 46, 20 B at 25, 5 C at 8, divisor 1");
        assertThat(run.close(WEDNESDAY)).isEqualTo("1000.00");
    }

    /** C first trades on Thursday. It leaves at Friday's 8, which is 40 of 460 + 500 + 40. */
    @Test
    void anIneligibleSpinOffLeavesAfterTwoDaysOfTrading() {
        WorkedExample run = new WorkedExample(
                index(), spinOff().eligible(false), closes(THURSDAY, "A=46 C=7"), closes(FRIDAY, "C=8"));

        assertThat(run.opening(WEDNESDAY)).isEqualTo("10 A at 50, 20 B at 25, 5 C at 0, divisor 1");
        assertThat(run.opening(FRIDAY)).isEqualTo("10 A at 46, 20 B at 25, 5 C at 7, divisor 1");
        assertThat(run.opening(MONDAY)).isEqualTo("10 A at 46, 20 B at 25, divisor 0.96");
    }

    /** One for two, half withheld, is one for four: 12.5 shares at 50 / 1.25. A gross index gets 15 at 50 / 1.5. */
    @ParameterizedTest
    @CsvSource({"NET, 12.5 A at 40", "GROSS, 15 A at 33.333333"})
    void taxOnAStockDividendIsWithheldInShares(EquityReturn returns, String holding) {
        WorkedExample run = new WorkedExample(
                index().returns(returns).taxStockDividends(),
                action(WEDNESDAY, "A", ActionType.STOCK_DIVIDEND).ratio(1, 2).tax("0.5"));

        assertThat(run.opening(WEDNESDAY)).isEqualTo(holding + ", 20 B at 25, divisor 1");
    }

    /** One for four is a dividend of 50 × 1/5 = 10, and 7 after tax. */
    @Test
    void aStockDividendFromTreasuryIsTaxedAsCash() {
        WorkedExample run = new WorkedExample(
                net(), action(WEDNESDAY, "A", ActionType.TREASURY_DIVIDEND).ratio(1, 4));

        assertThat(run.opening(WEDNESDAY)).isEqualTo("10 A at 43, 20 B at 25, divisor 0.93");
    }

    /** One for four at 30: (4 × 50 + 30) / 5 = 46, and M′ = 12.5 × 46 + 500. At 50 nobody subscribes. */
    @ParameterizedTest
    @CsvSource({"30, '12.5 A at 46, 20 B at 25, divisor 1.075'", "50, '" + UNCHANGED + "'"})
    void rightsCountOnlyBelowThePrice(String price, String opening) {
        WorkedExample run = new WorkedExample(
                index(), action(WEDNESDAY, "A", ActionType.RIGHTS).ratio(1, 4).price(price));

        assertThat(run.opening(WEDNESDAY)).isEqualTo(opening);
    }

    private static EquityBuilder net() {
        return index().returns(EquityReturn.NET).withholding("*=0.3");
    }

    private static ActionBuilder correction(String date, String amount) {
        return action(date, "A", ActionType.DIVIDEND_CORRECTION)
                .corrects(WEDNESDAY)
                .amount(amount);
    }

    private static WorkedExample deferredShares(String date, String shares) {
        return new WorkedExample(
                index().actionRules(DEFERRED),
                action(date, "A", ActionType.SHARES).amount(shares));
    }

    private static ActionBuilder merger(String buyer) {
        return action(WEDNESDAY, "A", ActionType.MERGER).other(buyer);
    }

    private static ActionBuilder spinOff() {
        return action(WEDNESDAY, "A", ActionType.SPIN_OFF).other("C").ratio(1, 2);
    }
}
