package io.levelwire.engine.pricing;

import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.engine.rig.Wire;
import io.levelwire.engine.version.EngineVersion;
import java.util.List;
import org.agrona.ExpandableArrayBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Vendors send 0 for a share that has no price. */
class ZeroPricesTest {
    private static Rig opened(EngineVersion version, PriceRule rule) {
        return new Rig(new Start(1, TimeSource.FEED).under(version))
                .send(basket("A=10 B=20"), equity("X").priceRule(rule))
                .closes(TermsBuilder.BASE_DATE, "A=50 B=25")
                .until("2024-01-03T09:00");
    }

    @ParameterizedTest
    @CsvSource({"true, 1100", "false, 500"})
    void aTradeAtZeroIsNoNewsUnderTheLatestRules(boolean isLatest, double level) {
        Rig rig = opened(isLatest ? EngineVersion.LATEST : EngineVersion.FIRST, PriceRule.LAST);

        assertThat(rig.trade("A", "60").trade("A", "0").level("X")).isCloseTo(level, within(1e-9));
        assertThat(rig.published().refusals()).isEmpty();
    }

    @Test
    void norIsOneInTheMiddleOfABatch() {
        Rig rig = opened(EngineVersion.LATEST, PriceRule.LAST);
        long timeNs = Notation.timeNs("2024-01-03T09:00");
        List<String> prices = List.of("55", "58", "60", "0", "0");
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        int[] offsets = new int[prices.size()];
        int[] lengths = new int[prices.size()];
        for (int i = 0; i < prices.size(); i++) {
            byte[] trade = Wire.trade(timeNs, "A", prices.get(i));
            offsets[i] = i * trade.length;
            lengths[i] = trade.length;
            buffer.putBytes(offsets[i], trade);
        }

        rig.engine().onMarketDataBatch(buffer, offsets, lengths, 0, prices.size());

        assertThat(rig.level("X")).isCloseTo(1100, within(1e-9));
    }

    @Test
    void aSideAtZeroIsWithdrawnUntilItIsQuotedAgain() {
        Rig rig = opened(EngineVersion.LATEST, PriceRule.MID).quote("A", "59", "61");

        assertThat(rig.quote("A", "0", "61").quote("A", "", "71").level("X")).isCloseTo(1100, within(1e-9));
        assertThat(rig.quote("A", "69", "").level("X")).isCloseTo(1200, within(1e-9));
        assertThat(rig.quote("A", "", "0").quote("A", "65", "").level("X")).isCloseTo(1200, within(1e-9));
    }

    @Test
    void aBidOfZeroHalvesTheMidpointUnderTheFirstRules() {
        assertThat(opened(EngineVersion.FIRST, PriceRule.MID)
                        .quote("A", "0", "50")
                        .level("X"))
                .isCloseTo(750, within(1e-9));
    }

    @Test
    void aCloseOfZeroCounts() {
        Rig rig = opened(EngineVersion.LATEST, PriceRule.LAST)
                .closes("2024-01-03", "A=0 B=25")
                .until("2024-01-04T09:00");

        assertThat(rig.published().closes("X").get(1).level()).isEqualByComparingTo("500");
    }

    @Test
    void aFuturesZeroIsAPrice() {
        Rig rig = Rig.opened(Notation.closes(TermsBuilder.BASE_DATE, "ESH2024=100"), futures("F"));

        assertThat(rig.trade("ESH2024", "110").level("F")).isCloseTo(1100, within(1e-9));
        assertThat(rig.trade("ESH2024", "0").level("F")).isZero();
    }
}
