package io.levelwire.engine.derived;

import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.version.EngineVersion;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

class HedgedTest {
    private static final LocalDate BASE = LocalDate.of(2024, 1, 30);

    /*
     * 31 Jan  No days to run, so the forward sold at 101 is marked at the spot rate:
     *         1000 × [1.1 × 102/100 + (101 − 102)/100] = 1112. The next is sold at 104.8.
     *  1 Feb  F̃ = 96.9 + 2.9 × 28/29 = 99.7, and 1112 × [1.1 × 96.9/102 + (104.8 − 99.7)/102] = 1217.64.
     */
    private final Rig rig = new Rig()
            .send(futures(terms("U").baseDate(BASE)))
            .send(new CurrencyHedged(
                    terms("X").baseDate(BASE).build(), "U", new CurrencyPair("USD", "KRW", "3PM"), "USD/KRW@1M"))
            .closes("2024-01-30", "ESH2024=100 USD/KRW=1 USD/KRW@3PM=100 USD/KRW@1M=101")
            .closes("2024-01-31", "ESH2024=110 USD/KRW=1 USD/KRW@3PM=102 USD/KRW@1M=104.8")
            .closes("2024-02-01", "ESH2024=121 USD/KRW=1 USD/KRW@3PM=96.9 USD/KRW@1M=99.8");

    @Test
    void theHedgeIsResetAtTheMonthEndOnItsOwnFixing() {
        assertThat(Announced.finalCloses(rig.until("2024-02-02T00:00"), "X"))
                .containsExactly("2024-01-30 1000.00 CLOSE", "2024-01-31 1112.00 CLOSE", "2024-02-01 1217.64 CLOSE");
    }

    /** F̃ = 102 + 2.9 × 27/29 = 104.7, and 1112 × [1.1 + (104.8 − 104.7)/102] = 1224.29. */
    @Test
    void aMissingForwardKeepsItsForwardPoints() {
        rig.closes("2024-02-02", "ESH2024=121 USD/KRW@3PM=102");
        rig.at("2024-02-02T16:30")
                .trade("ESH2024", "121")
                .fx("USD/KRW", "102", "", "")
                .until("2024-02-03T00:00");

        assertThat(rig.published().briefLevels("X")).endsWith("17:00 POINT 1224.29 LIVE");
        assertThat(Announced.finalCloses(rig, "X")).endsWith("2024-02-02 1224.29 CLOSE carried");
    }

    @Test
    void aLostTickMayHaveBeenTheForwards() {
        rig.at("2024-02-02T16:59").fx("USD/KRW@1M", "104.7", "", "");
        for (long sequence : new long[] {1, 3}) {
            TickWriter writer = new TickWriter(1, sequence);
            rig.engine().onMarketData(writer.buffer(), 0, writer.trade(Notation.timeNs("2024-02-02T16:59"), 1, 1));
        }
        rig.at("2024-02-02T16:59:30")
                .trade("ESH2024", "121")
                .fx("USD/KRW", "102", "", "")
                .until("2024-02-02T17:00");

        assertThat(rig.published().briefLevels("X")).last().asString().endsWith("INDICATIVE gap");
    }

    /*
     * August 2024 ends on a Saturday. With flat prices the month's whole carry is 1000 × (103.1 − 100)/100. The first
     * rules mark the forward on the 30th with 1/31 of it still to run.
     */
    @Test
    void theForwardMeetsTheSpotOnTheLastBusinessDay() {
        assertThat(august(EngineVersion.LATEST)).endsWith("2024-08-30 1031.00 CLOSE");
        assertThat(august(EngineVersion.FIRST)).endsWith("2024-08-30 1030.00 CLOSE");
    }

    /*
     * Forwards equal the spot rate. The underlying doubles, and then the rate falls by a tenth.
     * 31 Jan  The hedge is reset, with nothing gained.
     *  1 Feb  2000 in both.
     *  2 Feb  1000 × [2 × 0.9 + 0.1] = 1900 with the month end's amount sold, and 2000 with twice that.
     */
    @Test
    void aDynamicHedgeSellsWhatTheUnderlyingHasGained() {
        CurrencyPair pair = new CurrencyPair("USD", "KRW", "");
        Rig both = new Rig()
                .send(futures(terms("U").baseDate(BASE)))
                .send(new CurrencyHedged(terms("MONTHLY").baseDate(BASE).build(), "U", pair, ""))
                .send(new DynamicallyHedged(terms("DAILY").baseDate(BASE).build(), "U", pair, ""))
                .closes("2024-01-30", "ESH2024=100 USD/KRW=100")
                .closes("2024-01-31", "ESH2024=100 USD/KRW=100")
                .closes("2024-02-01", "ESH2024=200 USD/KRW=100")
                .until("2024-02-02T16:30")
                .restart()
                .trade("ESH2024", "200")
                .fx("USD/KRW", "90", "", "")
                .closes("2024-02-02", "ESH2024=200 USD/KRW=90")
                .until("2024-02-03T00:00");

        assertThat(Announced.finalCloses(both, "MONTHLY")).endsWith("2024-02-02 1900.00 CLOSE");
        assertThat(Announced.finalCloses(both, "DAILY")).endsWith("2024-02-02 2000.00 CLOSE");
        assertThat(both.published().briefLevels("DAILY")).endsWith("17:00 POINT 2000.00 LIVE");
    }

    private static List<String> august(EngineVersion version) {
        LocalDate base = LocalDate.of(2024, 7, 31);
        Rig flat = new Rig(new Start(1, TimeSource.FEED).under(version))
                .send(futures(terms("U").baseDate(base)))
                .send(new CurrencyHedged(
                        terms("X").baseDate(base).build(), "U", new CurrencyPair("USD", "KRW", ""), "USD/KRW@1M"));
        base.datesUntil(base.plusDays(31))
                .forEach(day -> flat.closes(day.toString(), "ESU2024=100 USD/KRW=100 USD/KRW@1M=103.1"));
        return Announced.finalCloses(flat.until("2024-08-31T00:00"), "X");
    }
}
