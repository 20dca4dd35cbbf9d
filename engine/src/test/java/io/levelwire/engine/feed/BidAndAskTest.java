package io.levelwire.engine.feed;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.BookState;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.engine.rig.Wire;
import io.levelwire.engine.version.EngineVersion;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bid and ask series of 10 A and 20 B, from closes of 50 and 25. The engine goes through a snapshot before each step. */
class BidAndAskTest {
    private final TickWriter writer = new TickWriter();
    private Rig rig = Rig.opened(series("BID", PriceRule.BID), series("ASK", PriceRule.ASK))
            .quote("B", "25", "25");

    @Test
    void eachSideIsCarriedUntilItIsQuoted() {
        rig.quote("B", "", "26");
        assertThat(quote("49", "")).isEqualTo("990.00 LIVE, 1020.00 INDICATIVE carried");
        rig.quote("B", "", "25");
        assertThat(quote("", "52")).isEqualTo("990.00 LIVE, 1020.00 LIVE");
        rig.trade("A", "55");
        assertThat(latest()).isEqualTo("990.00 LIVE, 1020.00 LIVE");
    }

    @Test
    void aCrossedBookCounts() {
        assertThat(quote("52", "51")).isEqualTo("1020.00 LIVE, 1010.00 LIVE");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-", "0", ""})
    void aSideThatIsWithdrawnOrSilentKeepsItsPriceAndGoesStale(String bid) {
        quote("49", "51");
        rig.until("2024-01-03T09:04").quote("B", "25", "25");
        assertThat(quote(bid, "52")).isEqualTo("990.00 LIVE, 1020.00 LIVE");
        rig.restart().until("2024-01-03T09:06");
        assertThat(latest()).isEqualTo("990.00 INDICATIVE stale, 1020.00 LIVE");
        assertThat(quote("48", "")).isEqualTo("980.00 LIVE, 1020.00 LIVE");
    }

    @Test
    void aSideQuotedInAHaltWaitsForTheFirstQuoteAfterIt() {
        quote("49", "51");
        send(writer.halt(rig.engine().timeNs(), Symbols.key("A"), true));
        assertThat(quote("47", "53")).isEqualTo("990.00 INDICATIVE halted, 1010.00 INDICATIVE halted");
        rig.trade("A", "50");
        assertThat(latest()).isEqualTo("990.00 LIVE, 1010.00 LIVE");
        assertThat(quote("", "52")).isEqualTo("970.00 LIVE, 1020.00 LIVE");
    }

    @Test
    void onlyItsOwnSideConfirmsAPriceOutsideTheBand() {
        quote("49", "51");
        quote("30", "");
        quote("", "52");
        assertThat(quote("", "53")).isEqualTo("990.00 INDICATIVE suspect, 1030.00 LIVE");
        quote("30", "");
        assertThat(quote("30", "")).isEqualTo("800.00 LIVE, 1030.00 LIVE");
    }

    @Test
    void eachSideKeepsAGapUntilItIsRenewed() {
        quote("49", "51");
        send(writer.bookStatus(rig.engine().timeNs(), Symbols.key("A"), BookState.UNKNOWN));
        assertThat(quote("48", "")).isEqualTo("980.00 LIVE, 1010.00 INDICATIVE gap");
        assertThat(quote("", "52")).isEqualTo("980.00 LIVE, 1020.00 LIVE");
    }

    @Test
    void bothCloseOnTheClosingPrices() {
        quote("49", "51");
        rig.closes("2024-01-03", "A=60 B=25").until("2024-01-04T09:00");
        assertThat(List.of("BID", "ASK"))
                .allSatisfy(id ->
                        assertThat(rig.published().closes(id).get(1).level()).isEqualByComparingTo("1100"));
    }

    @Test
    void aDerivedIndexFollowsItsSide() {
        rig = Rig.opened(
                series("BID", PriceRule.BID),
                new Leveraged(terms("TWICE").build(), "BID", BigDecimal.valueOf(2), null));
        assertThat(rig.quote("A", "49", "55").level("TWICE")).isCloseTo(980, within(1e-9));
    }

    @Test
    void aFutureIsQuotedUnderItsShortSymbolAndAtZero() {
        rig = Rig.opened(
                Notation.closes(TermsBuilder.BASE_DATE, "ESH2024=100"),
                futures(terms("BID").everyTick()).priceRule(PriceRule.BID),
                futures(terms("ASK").everyTick()).priceRule(PriceRule.ASK));
        rig.quote("ESH4", "99", "101");
        assertThat(latest()).isEqualTo("990.00 LIVE, 1010.00 LIVE");
        send(writer.bookStatus(rig.engine().timeNs(), Symbols.key("ESH4"), BookState.UNKNOWN));
        assertThat(latest()).isEqualTo("990.00 INDICATIVE gap, 1010.00 INDICATIVE gap");
        assertThat(rig.restart().quote("ESH4", "0", "").level("BID")).isZero();
    }

    @Test
    void theFirstRulesKnowNeitherSide() {
        rig = new Rig(new Start(1, TimeSource.FEED).under(EngineVersion.FIRST))
                .send(series("BID", PriceRule.BID), series("ASK", PriceRule.ASK));
        assertThat(rig.published().refusals())
                .hasSize(2)
                .allSatisfy(refusal -> assertThat(refusal.text()).contains("unknown PriceRule"));
    }

    private static Input series(String id, PriceRule rule) {
        return equity(terms(id).everyTick().maxAge(Duration.ofMinutes(5)).bandPercent(20))
                .priceRule(rule);
    }

    private void send(int length) {
        rig.restart().market(Wire.bytes(writer.buffer(), 0, length));
    }

    private String quote(String bid, String ask) {
        rig.restart().quote("A", bid, ask);
        return latest();
    }

    /** Returns the latest bid and ask levels, each with its status and flags. */
    private String latest() {
        return Stream.of("BID", "ASK")
                .map(rig.published()::briefLevels)
                .map(levels -> levels.get(levels.size() - 1).split(" ", 3)[2])
                .collect(Collectors.joining(", "));
    }
}
