package io.levelwire.engine.index;

import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.Notices.alarmTexts;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.AlarmKind;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/** The basket is 10 A at 50 and 20 B at 25, with a divisor of 1. */
class CutOffTest {
    private static final String FLAGGED = "the close of 2024-01-03 is flagged carried: ";

    @Test
    void withNoClosingPricesTheWholeIndexIsCarried() {
        Rig rig = Rig.opened(equity("X"), new Leveraged(terms("D").build(), "X", BigDecimal.TEN, null))
                .trade("A", "60");
        assertThat(close(rig)).isEqualTo("2024-01-03 1000.00 CLOSE carried");
        assertThat(alarms(rig))
                .containsExactly(
                        FLAGGED + "100.00% of its value is carried from an earlier day (A, B)",
                        FLAGGED + "it rests on the close of 2024-01-03 of X, which is flagged");
    }

    /** 500 of 1,250. */
    @Test
    void theShareIsByValue() {
        Rig rig = Rig.opened(equity("X")).closes("2024-01-03", "A=75");
        assertThat(close(rig)).isEqualTo("2024-01-03 1250.00 CLOSE carried");
        assertThat(alarms(rig)).containsExactly(FLAGGED + "40.00% of its value is carried from an earlier day (B)");
    }

    @Test
    void anOldFixingIsNamed() {
        Rig rig = Rig.opened(new Listing("B", "EUR", "", null), equity("X"), Notation.closes("2024-01-02", "EUR/USD=1"))
                .closes("2024-01-03", "A=50 B=25");
        close(rig);
        assertThat(alarms(rig)).containsExactly(FLAGGED + "it uses an earlier day's EUR/USD");
    }

    @Test
    void lastPricesFollowThePriceRule() {
        Rig rig = Rig.opened(equity("X").priceRule(PriceRule.MID).closeOnLastPrice())
                .quote("A", "74", "76")
                .trade("A", "1");
        assertThat(close(rig.until("2024-01-03T18:00").restart())).isEqualTo("2024-01-03 1250.00 CLOSE carried");
        assertThat(alarms(rig))
                .containsExactly(
                        FLAGGED
                                + "40.00% of its value is carried from an earlier day (B); 60.00% of its value is at the day's last prices (A)");
    }

    @Test
    void anOverrideIsALastPriceAndAClosingPriceGoesBeforeOne() {
        Rig rig = Rig.opened(equity("X").closeOnLastPrice())
                .trade("A", "5000")
                .trade("B", "30")
                .send(command(CommandKind.OVERRIDE, "A").price("51"));
        assertThat(close(rig.closes("2024-01-03", "B=26"))).isEqualTo("2024-01-03 1030.00 CLOSE carried");
    }

    @Test
    void aFuturesIndexCarriesAMissingSettlement() {
        Rig rig = Rig.opened(futures("X"), Notation.closes("2024-01-02", "ESH2024=100"))
                .trade("ESH2024", "110");
        assertThat(close(rig)).isEqualTo("2024-01-03 1000.00 CLOSE carried");
        assertThat(alarms(rig))
                .containsExactly(FLAGGED + "100.00% of its value is carried from an earlier day (ESH2024)");
    }

    /** The roll is due at the close of the 5th. */
    @Test
    void aFuturesIndexCanCloseOnItsLastTradeAndTakesNoRollStepOnIt() {
        Rig rig = new Rig()
                .send(futures(terms("X").baseDate(LocalDate.of(2024, 3, 4)))
                        .rollAfter(List.of(8))
                        .closeOnLastTrade())
                .closes("2024-03-04", "ESH2024=100");
        rig.at("2024-03-05T12:00")
                .trade("ESH2024", "110")
                .closes("2024-03-05", "ESM2024=200")
                .until("2024-03-05T18:00")
                .restart();
        rig.until("2024-03-06T09:00").restart();
        assertThat(Announced.finalCloses(rig, "X")).endsWith("2024-03-05 1100.00 CLOSE carried");
        assertThat(alarms(rig))
                .singleElement()
                .asString()
                .endsWith("100.00% of its value is at the day's last prices (ESH2024)");
        assertThat(rig.published().weights("X").get(1).bySymbol()).containsOnlyKeys("ESH2024");
        assertThat(rig.level("X")).isCloseTo(1100, Offset.offset(1e-9));

        rig.closes("2024-03-06", "ESH2024=120 ESM2024=200").until("2024-03-07T00:00");
        assertThat(Announced.finalCloses(rig, "X")).endsWith("2024-03-06 1200.00 CLOSE");
    }

    private static String close(Rig rig) {
        List<String> closes = Announced.finalCloses(rig.until("2024-01-04T00:00"), "X");
        return closes.get(closes.size() - 1);
    }

    private static List<String> alarms(Rig rig) {
        return alarmTexts(rig, AlarmKind.CLOSE_ON_OLD_INPUTS);
    }
}
