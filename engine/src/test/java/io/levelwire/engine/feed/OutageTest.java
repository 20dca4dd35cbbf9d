package io.levelwire.engine.feed;

import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.input.Upgrade;
import io.levelwire.engine.version.EngineVersion;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OutageTest {
    private static final Start FEED_TIME = new Start(1, TimeSource.FEED);

    @ParameterizedTest
    @EnumSource(names = {"FEED", "WALL"})
    void unnumberedPricesAreFlaggedUntilEachIsRenewed(TimeSource time) {
        FeedRig feed = new FeedRig(new Start(1, time)).trade(0, 0, "A", 50).trade(0, 0, "B", 25);

        assertThat(feed.outage().latest()).isEqualTo("1000.00 INDICATIVE outage");
        assertThat(feed.trade(0, 0, "A", 60).latest()).isEqualTo("1100.00 INDICATIVE outage");
        assertThat(feed.trade(0, 0, "B", 25).latest()).isEqualTo("1100.00 LIVE");
    }

    @Test
    void everySourceMustGoOnFromItsLastNumber() {
        FeedRig feed =
                new FeedRig(FEED_TIME).trade(1, 1, "A", 50).trade(2, 7, "B", 25).outage();

        assertThat(feed.trade(2, 7, "B", 25).trade(1, 2, "A", 60).latest()).isEqualTo("1100.00 INDICATIVE outage");
        assertThat(feed.status()).contains("source 2: at 7, 1 duplicates, awaited since the outage");
        assertThat(feed.trade(2, 8, "Z", 1).latest()).isEqualTo("1100.00 LIVE");
    }

    @Test
    void aSourceThatSkipsShowsNothingUntilItsGapIsFilled() {
        FeedRig feed = numbered(FEED_TIME).outage();

        assertThat(feed.trade(1, 4, "A", 60).latest()).isEqualTo("1100.00 INDICATIVE gap outage");
        assertThat(feed.trade(1, 3, "A", 55).latest()).isEqualTo("1100.00 LIVE");
    }

    @Test
    void aSourceThatHasLostTicksLeavesTheFlagThroughALaterOutage() {
        FeedRig feed =
                numbered(FEED_TIME).outage().trade(1, 4, "A", 60).until("09:01").trade(1, 5, "A", 60);

        assertThat(feed.outage().trade(1, 6, "A", 60).latest()).isEqualTo("1100.00 INDICATIVE gap outage");
    }

    @Test
    void aSourceThatIsResetShowsNothing() {
        FeedRig feed = numbered(FEED_TIME).outage();
        feed.rig.send(command(CommandKind.RESET_SOURCE, "").number(1));

        assertThat(feed.trade(1, 3, "A", 60).outage().trade(1, 4, "A", 60).latest())
                .isEqualTo("1100.00 INDICATIVE outage");
    }

    @Test
    void aSourceCannotVouchForOneThatWasResetBefore() {
        FeedRig feed = new FeedRig(FEED_TIME).trade(1, 1, "A", 50).trade(2, 1, "B", 25);
        feed.rig.send(command(CommandKind.RESET_SOURCE, "").number(1));

        assertThat(feed.outage().trade(2, 2, "B", 30).latest()).isEqualTo("1100.00 INDICATIVE outage");
    }

    @Test
    void aBustBringsBackTheFlagOfATradeFromBeforeOnly() {
        FeedRig feed = new FeedRig(FEED_TIME)
                .trade(0, 0, "A", 50)
                .trade(0, 0, "B", 25)
                .outage()
                .trade(0, 0, "B", 25);
        feed.trade(0, 0, "B", 26)
                .trade(0, 0, "A", 60)
                .rig
                .send(command(CommandKind.BUST, "B").price("26"));
        assertThat(feed.latest()).isEqualTo("1100.00 LIVE");

        feed.rig.restart().send(command(CommandKind.BUST, "A").price("60"));
        assertThat(feed.latest()).isEqualTo("1000.00 INDICATIVE outage");
    }

    @Test
    void aSourceCannotVouchForUnnumberedTicks() {
        FeedRig feed =
                new FeedRig(FEED_TIME).trade(1, 1, "A", 50).trade(0, 0, "B", 25).outage();

        assertThat(feed.trade(1, 2, "A", 60).latest()).isEqualTo("1100.00 INDICATIVE outage");
    }

    @Test
    void inWallTimeASourceMustHaveCaughtUp() {
        FeedRig feed = numbered(new Start(1, TimeSource.WALL)).outage().until("09:05");

        assertThat(feed.trade(1, 3, "A", 60, Duration.ofMinutes(4)).latest()).isEqualTo("1100.00 INDICATIVE outage");
        assertThat(feed.trade(1, 4, "A", 61).latest()).isEqualTo("1110.00 LIVE");
    }

    @Test
    void aMidpointNeedsBothSidesRenewed() {
        FeedRig feed = new FeedRig(FEED_TIME, equity(terms("X").everyTick()).priceRule(PriceRule.MID));
        feed.rig.quote("A", "49", "51").quote("B", "24", "26");

        feed.outage().rig.quote("B", "24", "26").quote("A", "50", "").restart();
        assertThat(feed.latest()).isEqualTo("1005.00 INDICATIVE outage");
        feed.rig.quote("A", "", "52");
        assertThat(feed.latest()).isEqualTo("1010.00 LIVE");
    }

    @Test
    void aPriceThatFallsBackToABookFromBeforeIsFlaggedAgain() {
        FeedRig feed = new FeedRig(
                FEED_TIME, equity(terms("X").interval(Duration.ofMinutes(1))).priceRule(PriceRule.LAST_OR_MID));
        feed.rig.quote("A", "49", "51").quote("B", "24", "26");
        feed.outage().rig.quote("B", "24", "26").trade("A", "60");

        assertThat(feed.until("09:01").latest()).isEqualTo("1100.00 LIVE");
        assertThat(feed.until("09:02").latest()).isEqualTo("1000.00 INDICATIVE outage");
    }

    @Test
    void theFirstRulesRefuseItAndAnUpgradeDoesNotKnowWhoHasSent() {
        FeedRig feed = numbered(FEED_TIME.under(EngineVersion.FIRST)).outage();
        assertThat(feed.rig.engine().refusalCount()).isOne();

        feed.rig.send(new Upgrade(EngineVersion.LATEST));
        assertThat(feed.outage().trade(1, 3, "A", 60).latest()).isEqualTo("1100.00 INDICATIVE outage");
    }

    private static FeedRig numbered(Start start) {
        return new FeedRig(start).trade(1, 1, "A", 50).trade(1, 2, "B", 25);
    }
}
