package io.levelwire.engine.index;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.RateConvention;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.derived.Decrement;
import io.levelwire.engine.derived.InterestRate;
import io.levelwire.engine.derived.TotalReturn;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.CompositionBuilder;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.ZoneId;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CadenceTest {
    @Test
    void cyclesRunFromOneIntervalAfterTheOpenThroughTheClose() {
        Rig rig = Rig.opened(
                equity(terms("X").interval(Duration.ofHours(4))),
                equity(terms("Y").interval(Duration.ofHours(3))));

        rig.trade("A", "51").trade("B", "25").until("2024-01-03T23:00");

        assertThat(rig.published().briefLevels("X"))
                .containsExactly("13:00 POINT 1010.00 LIVE", "17:00 POINT 1010.00 LIVE");
        assertThat(rig.published().briefLevels("Y"))
                .containsExactly("12:00 POINT 1010.00 LIVE", "15:00 POINT 1010.00 LIVE");
    }

    @Test
    void aCycleSeesOnlyTheTicksStampedBeforeIt() {
        Rig rig = Rig.opened(equity("X")).trade("B", "25");

        rig.at("2024-01-03T09:59:59.999999999")
                .trade("A", "51")
                .at("2024-01-03T10:00")
                .trade("A", "52");

        assertThat(rig.published().briefLevels("X")).containsExactly("10:00 POINT 1010.00 LIVE");
    }

    @Test
    void tickCadencePublishesEachChangeOfTheRoundedLevel() {
        Rig rig = Rig.opened(equity(terms("X").everyTick()));

        rig.trade("A", "51")
                .trade("A", "51.0001")
                .trade("B", "25")
                .trade("A", "51.001")
                .until("2024-01-03T12:00");

        assertThat(rig.published().briefLevels("X"))
                .containsExactly(
                        "09:00 CHANGE 1010.00 INDICATIVE carried",
                        "09:00 STATUS 1010.00 LIVE",
                        "09:00 CHANGE 1010.01 LIVE");
    }

    @Test
    void ticksBeforeTheOpenMovePricesButPublishNothing() {
        Rig rig = Rig.opened(equity(terms("X").everyTick().hours("10:00", "17:00")));

        rig.trade("A", "51").at("2024-01-03T10:00").trade("B", "26");

        assertThat(rig.published().briefLevels("X")).containsExactly("10:00 CHANGE 1030.00 LIVE");
    }

    @Test
    void lastOrMidFallsBackToTheBookOnceACycleHasPassed() {
        Rig rig = Rig.opened(equity(terms("X").publishChanges()).priceRule(PriceRule.LAST_OR_MID));

        rig.trade("B", "25").trade("A", "51").quote("A", "52", "54").until("2024-01-03T10:00");

        assertThat(rig.published().briefLevels("X"))
                .containsExactly("09:00 CHANGE 1010.00 LIVE", "10:00 POINT 1010.00 LIVE", "10:00 CHANGE 1030.00 LIVE");
    }

    @Test
    void aLargeBatchIsSplitIntoMessagesThatFitAFrame() {
        Rig rig = Rig.opened(
                IntStream.range(0, 150).mapToObj(i -> equity("X" + i)).toArray(Input[]::new));

        rig.until("2024-01-03T10:00");

        assertThat(rig.published().messages()).allMatch(message -> message.length <= Streams.MAX_MESSAGE_LENGTH);
        assertThat(IntStream.range(0, 150))
                .allMatch(i -> rig.published().levels("X" + i).size() == 1);
    }

    /** Tokyo's Thursday has begun when Wednesday's close comes, and that ends TR, which has no interest rate. */
    @Test
    void aCycleIsRegroupedWhenAnIndexEndsInMidDay() {
        IndexTerms ending = terms("TR").timeZone("Asia/Tokyo").build();
        IndexTerms staying = terms("DEC").timeZone("Asia/Tokyo").build();
        Rig rig = new Rig(new Start(1, TimeSource.FEED).inSlices(1))
                .send(ZoneOffsets.of(ZoneId.of("Asia/Tokyo")), CompositionBuilder.basket("A=10 B=20"), equity("X"))
                .send(new TotalReturn(ending, "X", new InterestRate("RATE", 1, 5, false), RateConvention.TBILL))
                .send(new Decrement(staying, "X", BigDecimal.ZERO, BigDecimal.ZERO))
                .closes("2024-01-02", "A=50 B=25")
                .until("2024-01-03T16:00")
                .closes("2024-01-03", "A=51 B=25")
                .until("2024-01-04T00:30");
        assertThat(rig.published().closings("TR"))
                .last()
                .extracting(Published.Closing::status)
                .isEqualTo(Status.ENDED);

        rig.until("2024-01-04T01:00");

        // One index fits a slice, so its level does not wait for a further input.
        assertThat(rig.published().levels("DEC"))
                .extracting(Published.Level::timeNs)
                .endsWith(Notation.timeNs("2024-01-04T01:00"));
    }

    @Test
    void inWallTimeOnlyTheApplianceMovesTheClock() {
        Rig rig = new Rig(new Start(1, TimeSource.WALL)).until("2024-01-03T09:00");

        rig.at("2030-01-01T00:00").trade("A", "1").market(Wire.clock(Notation.timeNs("2030-01-01T00:00"), false));

        assertThat(rig.engine().timeNs()).isEqualTo(Notation.timeNs("2024-01-03T09:00"));
    }
}
