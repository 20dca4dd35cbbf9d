package io.levelwire.engine.index;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.LevelsDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class TradingDayTest {
    @Test
    void aPriceOutsideTheBandCountsOnceItIsConfirmed() {
        Rig rig = Rig.opened(equity(terms("X").everyTick().bandPercent(10)))
                .trade("A", "50")
                .trade("B", "25");
        rig.trade("A", "70").trade("A", "71").trade("A", "72");

        assertThat(rig.published().briefLevels("X"))
                .endsWith("09:00 STATUS 1000.00 INDICATIVE suspect", "09:00 CHANGE 1220.00 LIVE");
        assertThat(Notices.alarms(rig)).containsExactly("PRICE_BAND A");
    }

    @Test
    void theCutOffEndsTheWaitForClosingPrices() {
        Rig rig = Rig.opened(equity(terms("X").cutOff(Duration.ofMinutes(30)))).closes("2024-01-03", "A=52");

        assertThat(rig.until("2024-01-03T17:29").published().closes("X")).hasSize(1);
        assertThat(Announced.finalCloses(rig.until("2024-01-03T17:30"), "X"))
                .endsWith("2024-01-03 1020.00 CLOSE carried");
        assertThat(Notices.alarms(rig)).containsExactly("CLOSE_AWAITS_PRICES WEEKDAYS", "CLOSE_ON_OLD_INPUTS X");
    }

    @Test
    void aLevelCarriesTheDaysRangeAndTheTradedShare() {
        Rig rig = Rig.opened(equity(terms("X").everyTick()))
                .trade("A", "51")
                .trade("A", "55")
                .trade("A", "45")
                .trade("A", "52");
        List<byte[]> messages = rig.published().messages();
        LevelsDecoder.EntriesDecoder entry = new LevelsDecoder()
                .wrapAndApplyHeader(new UnsafeBuffer(messages.get(messages.size() - 1)), 0, new MessageHeaderDecoder())
                .entries()
                .next();

        assertThat(List.of(
                        entry.day().open(),
                        entry.day().high(),
                        entry.day().low(),
                        entry.day().change()))
                .containsExactly(101_000L, 105_000L, 95_000L, 2_000L);
        assertThat(entry.tradedShare()).isEqualTo(5_000);
    }

    /** Tokyo's 5 January opens at 15:00 UTC on the 4th, while the underlying is still trading. */
    @Test
    void aDerivedIndexAheadOfItsUnderlyingKeepsMoving() {
        IndexTerms tokyo = terms("EAST")
                .timeZone("Asia/Tokyo")
                .hours("00:00", "24:00")
                .everyTick()
                .build();
        Rig rig = Rig.opened(
                ZoneOffsets.of(ZoneId.of("Asia/Tokyo")), equity("X"), new Leveraged(tokyo, "X", BigDecimal.ONE, null));
        rig.closes("2024-01-03", "A=50 B=25").until("2024-01-04T16:00").trade("A", "60");
        rig.closes("2024-01-04", "A=60 B=25").until("2024-01-05T10:00").trade("A", "70");

        assertThat(rig.published().briefLevels("EAST"))
                .contains("16:00 CHANGE 1100.00 INDICATIVE carried")
                .endsWith("10:00 CHANGE 1200.00 INDICATIVE carried");
    }
}
