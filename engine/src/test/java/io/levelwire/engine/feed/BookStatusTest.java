package io.levelwire.engine.feed;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.AlarmKind;
import io.levelwire.codecs.sbe.BookState;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.FuturesBuilder;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.engine.rig.Wire;
import io.levelwire.engine.version.EngineVersion;
import org.junit.jupiter.api.Test;

class BookStatusTest {
    private static final Start START = new Start(1, TimeSource.FEED);
    private static final long UNIT = 100_000_000;
    private static final long A = Symbols.key("A");

    private final TickWriter writer = new TickWriter(2, 1);
    private FeedRig feed = traded(new FeedRig(START));

    @Test
    void anUnknownBookFlagsTheLevelThroughTradesAndRaisesOneAlarm() {
        assertThat(book(BookState.UNKNOWN).latest()).isEqualTo("1000.00 INDICATIVE gap");
        assertThat(feed.trade(0, 0, "A", 60).latest()).isEqualTo("1100.00 INDICATIVE gap");
        book(BookState.UNKNOWN);

        assertThat(Notices.alarmTexts(feed.rig, AlarmKind.FEED_GAP))
                .hasSize(1)
                .first()
                .asString()
                .contains("books are unknown");
    }

    @Test
    void anIntactBookEndsTheFlagAtOnce() {
        book(BookState.UNKNOWN);

        assertThat(book(BookState.INTACT).latest()).isEqualTo("1000.00 LIVE");
    }

    @Test
    void aRebuiltBookAwaitsTheNextTrade() {
        book(BookState.UNKNOWN).trade(0, 0, "A", 55);

        assertThat(book(BookState.REBUILT).latest()).isEqualTo("1050.00 INDICATIVE gap");
        assertThat(feed.trade(0, 0, "A", 60).latest()).isEqualTo("1100.00 LIVE");
    }

    @Test
    void aQuoteShowsThatTheBookIsKnown() {
        feed = new FeedRig(START, equity(terms("X").everyTick()).priceRule(PriceRule.MID));
        quote("A", 49, 51);
        quote("B", 24, 26);

        assertThat(book(BookState.UNKNOWN).latest()).isEqualTo("1000.00 INDICATIVE gap");
        assertThat(quote("A", 59, 61).latest()).isEqualTo("1100.00 LIVE");
    }

    @Test
    void anIntactBookLeavesTheFlagOfTicksThatTheApplianceLost() {
        feed.trade(1, 1, "A", 50).trade(1, 3, "B", 25).until("09:01");
        book(BookState.UNKNOWN);

        assertThat(book(BookState.INTACT).latest()).isEqualTo("1000.00 INDICATIVE gap");
    }

    @Test
    void aBustTakesBackTheLatestTradeOnlyAtItsPrice() {
        feed.trade(0, 0, "A", 60);

        assertThat(bust(50).latest()).isEqualTo("1100.00 LIVE");
        assertThat(bust(60).latest()).isEqualTo("1000.00 LIVE");
    }

    @Test
    void aBustReachesAFutureUnderItsShortSymbol() {
        Rig rig = Rig.opened(
                Notation.closes(TermsBuilder.BASE_DATE, "ESH2024=100"),
                FuturesBuilder.futures(TermsBuilder.terms("ES").everyTick()));
        rig.trade("ESH4", "101").trade("ESH4", "110");

        int length = writer.bust(rig.engine().timeNs(), Symbols.key("ESH4"), 110 * UNIT);
        rig.restart().market(Wire.bytes(writer.buffer(), 0, length));

        assertThat(rig.published().briefLevels("ES")).last().asString().endsWith("1010.00 LIVE");
    }

    @Test
    void theFirstRulesRefuseBoth() {
        feed = traded(new FeedRig(START.under(EngineVersion.FIRST)));
        book(BookState.UNKNOWN);

        assertThat(bust(50).latest()).isEqualTo("1000.00 LIVE");
        assertThat(feed.rig.engine().refusalCount()).isEqualTo(2);
    }

    private static FeedRig traded(FeedRig feed) {
        return feed.trade(0, 0, "A", 50).trade(0, 0, "B", 25);
    }

    private FeedRig book(BookState state) {
        return feed.send(writer, timeNs -> writer.bookStatus(timeNs, A, state));
    }

    private FeedRig bust(long price) {
        return feed.send(writer, timeNs -> writer.bust(timeNs, A, price * UNIT));
    }

    private FeedRig quote(String symbol, long bid, long ask) {
        return feed.send(writer, timeNs -> writer.quote(timeNs, Symbols.key(symbol), bid * UNIT, ask * UNIT));
    }
}
