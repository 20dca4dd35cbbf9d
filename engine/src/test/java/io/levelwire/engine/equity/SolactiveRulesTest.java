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
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.equity.series.RebalancePhasing;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.EquityBuilder;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each rule on the {@link WorkedExample} example. */
class SolactiveRulesTest {
    /** A's 5 are reinvested whole, and B's 5 less 30%: M′ = 450 + 20 × 21.5. */
    @Test
    void aUsDividendBearsNoTax() {
        WorkedExample run = new WorkedExample(
                index().returns(EquityReturn.NET).withholding("US=0 *=0.3"),
                new Listing("A", "", "US", null),
                new Listing("B", "", "FR", null),
                dividend(WEDNESDAY, "A", "5"),
                dividend(WEDNESDAY, "B", "5"));

        assertThat(run.opening(WEDNESDAY)).isEqualTo("10 A at 45, 20 B at 21.5, divisor 0.88");
    }

    /** One of five at 70: (5 × 50 − 70) / 4 = 45, and M′ = 8 × 45 + 500. At 50 nobody sells. */
    @ParameterizedTest
    @CsvSource({"70, '8 A at 45, 20 B at 25, divisor 0.86'", "50, '" + UNCHANGED + "'"})
    void aBuybackCountsOnlyAboveThePrice(String offer, String opening) {
        WorkedExample run = new WorkedExample(
                index(), action(WEDNESDAY, "A", ActionType.BUYBACK).ratio(1, 5).price(offer));

        assertThat(run.opening(WEDNESDAY)).isEqualTo(opening);
    }

    /** D′ = 500 / 1000. */
    @Test
    void aDelistedConstituentLeavesAtItsClose() {
        WorkedExample run = new WorkedExample(index(), action(WEDNESDAY, "A", ActionType.DELISTING));

        assertThat(run.opening(WEDNESDAY)).isEqualTo("20 B at 25, divisor 0.5");
    }

    /** The state pays 30: M = 300 + 500, so D′ = 500 / 800 and the level is 800. */
    @Test
    void aNationalisedConstituentLeavesAtItsCompensation() {
        WorkedExample run = new WorkedExample(
                index(), action(WEDNESDAY, "A", ActionType.NATIONALISATION).price("30"));

        assertThat(run.opening(WEDNESDAY)).isEqualTo("20 B at 25, divisor 0.625");
        assertThat(run.close(TUESDAY)).isEqualTo("1000.00");
        assertThat(run.close(WEDNESDAY)).isEqualTo("800.00");
    }

    /** M = 0 + 500 = M′, so the divisor stays and the level halves. */
    @Test
    void anInsolventConstituentLeavesAtZero() {
        WorkedExample run = new WorkedExample(index(), action(WEDNESDAY, "A", ActionType.INSOLVENCY));

        assertThat(run.opening(WEDNESDAY)).isEqualTo("20 B at 25, divisor 1");
        assertThat(run.close(WEDNESDAY)).isEqualTo("500.00");
    }

    /** A has no close, and B's close beats its trade: 10 × 53 + 20 × 26 = 1050. With A carried it is 1020. */
    @Test
    void theLastTradeStandsInForAMissingClose() {
        assertThat(closeAfterTrades(index().closeOnLastTrade())).isEqualTo("1050.00");
        assertThat(closeAfterTrades(index())).isEqualTo("1020.00");
    }

    /** A goes from 50% to 90% in two steps. Thursday is closed and Friday a half day, so the second is on Monday. */
    @Test
    void onlyFullTradingDaysCountForAPhase() {
        TradingCalendar exchanges = new TradingCalendar(
                "EXCHANGES",
                LocalDate.of(2024, 1, 1),
                LocalDate.of(2024, 12, 31),
                new TreeSet<>(Set.of(LocalDate.parse(THURSDAY))),
                new TreeMap<>(Map.of(LocalDate.parse(FRIDAY), LocalTime.NOON)),
                new TreeSet<>());
        WorkedExample run = new WorkedExample(
                exchanges,
                index().phasing(new RebalancePhasing(2, "EXCHANGES", false)),
                basket("A=0.9 B=0.1").byWeight().on(WEDNESDAY));

        assertThat(run.opening(THURSDAY)).isEqualTo("14 A at 50, 12 B at 25, divisor 1");
        assertThat(run.opening(MONDAY)).isEqualTo("14 A at 50, 12 B at 25, divisor 1");
        assertThat(run.opening("2024-01-09")).isEqualTo("18 A at 50, 4 B at 25, divisor 1");
    }

    private static BigDecimal closeAfterTrades(EquityBuilder index) {
        WorkedExample run = new WorkedExample(index);
        run.rig.trade("A", "52").trade("A", "53").trade("B", "30").closes(WEDNESDAY, "B=26");
        return run.close(WEDNESDAY);
    }
}
