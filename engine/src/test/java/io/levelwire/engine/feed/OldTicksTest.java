package io.levelwire.engine.feed;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Wire;
import io.levelwire.engine.version.EngineVersion;
import java.time.Duration;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class OldTicksTest {
    private static final Start WALL_TIME = new Start(1, TimeSource.WALL);
    private static final Duration THREE_DAYS = Duration.ofDays(3);

    private final FeedRig feed = new FeedRig(WALL_TIME).trade(0, 0, "B", 25);

    @Test
    void aTickFromDaysAgoIsNeverLiveAndAlarmsOnceAMinute() {
        feed.trade(0, 0, "A", 60, THREE_DAYS).trade(0, 0, "A", 61, THREE_DAYS);

        assertThat(feed.rig.published().briefLevels("X")).noneMatch(level -> level.contains("LIVE"));
        assertThat(feed.latest()).isEqualTo("1110.00 INDICATIVE stale");
        assertThat(Notices.alarms(feed.rig)).containsExactly("OLD_TICKS source 0");
        assertThat(feed.trade(0, 0, "A", 62).latest()).isEqualTo("1120.00 LIVE");
        assertThat(feed.until("09:01").trade(0, 0, "A", 63, THREE_DAYS).latest())
                .isEqualTo("1130.00 INDICATIVE stale");
        assertThat(Notices.alarms(feed.rig)).hasSize(2);
    }

    @Test
    void aDelayedTickAgesFromItsStamp() {
        feed.trade(0, 0, "A", 50).trade(0, 0, "A", 60, Duration.ofMinutes(14));

        assertThat(feed.until("09:00:59").latest()).isEqualTo("1100.00 LIVE");
        assertThat(feed.until("09:01").latest()).isEqualTo("1100.00 INDICATIVE stale");
    }

    @Test
    void noAgeLimitMakesItLive() {
        FeedRig lenient = new FeedRig(WALL_TIME, equity(terms("X").everyTick().maxAge(Duration.ofDays(1))));

        assertThat(lenient.trade(0, 0, "B", 25)
                        .trade(0, 0, "A", 60, Duration.ofHours(1))
                        .latest())
                .endsWith("stale");
    }

    @Test
    void aQuietBatchDoesNotPassItOver() {
        FeedRig quiet = new FeedRig(WALL_TIME, equity("X")).trade(0, 0, "A", 50).trade(0, 0, "B", 25);
        byte[] trade = Wire.trade(quiet.rig.engine().timeNs() - THREE_DAYS.toNanos(), "B", "30");
        quiet.rig
                .engine()
                .onMarketDataBatch(new UnsafeBuffer(trade), new int[2], new int[] {trade.length, trade.length}, 0, 2);

        assertThat(Notices.alarms(quiet.rig)).containsExactly("OLD_TICKS source 0");
    }

    @Test
    void underTheFirstRulesItIsLive() {
        FeedRig first = new FeedRig(WALL_TIME.under(EngineVersion.FIRST)).trade(0, 0, "B", 25);

        assertThat(first.trade(0, 0, "A", 60, THREE_DAYS).latest()).isEqualTo("1100.00 LIVE");
    }
}
