package io.levelwire.engine.feed;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.rig.Wire;
import io.levelwire.engine.version.EngineVersion;
import org.agrona.concurrent.UnsafeBuffer;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

class LateTicksTest {
    private final FeedRig feed = traded(new Start(1, TimeSource.FEED));

    @Test
    void aTickThatWasGivenUpAppliesOnce() {
        feed.trade(1, 4, "A", 60).until("09:01").trade(1, 5, "A", 60);

        assertThat(feed.trade(1, 3, "B", 30).latest()).isEqualTo("1200.00 LIVE");
        assertThat(feed.trade(1, 3, "B", 35).latest()).isEqualTo("1200.00 LIVE");
        assertThat(feed.status()).contains("source 1: at 5, 1 duplicates, 1 late");
    }

    @Test
    void itUndoesNoTickFromBeforeOrAfterItWasGivenUp() {
        feed.trade(1, 5, "A", 60).until("09:01").trade(1, 6, "B", 30);

        assertThat(feed.trade(1, 3, "A", 1).trade(1, 4, "B", 1).latest()).startsWith("1200.00");
        assertThat(feed.status()).contains("0 duplicates, 2 late");
    }

    @Test
    void itUndoesNoTickOfAnotherSourceEvenFromAQuietBatch() {
        FeedRig quiet = new FeedRig(new Start(1, TimeSource.FEED), equity("X"))
                .trade(1, 1, "A", 50)
                .trade(1, 3, "A", 50);
        quiet.until("09:00:00.5").trade(0, 0, "B", 25).until("09:01").rig.trade("A", "50");
        byte[] trade = Wire.trade(quiet.rig.engine().timeNs(), "B", "35");
        quiet.rig
                .engine()
                .onMarketDataBatch(new UnsafeBuffer(trade), new int[2], new int[] {trade.length, trade.length}, 0, 2);

        assertThat(quiet.trade(1, 2, "B", 1).rig.level("X")).isCloseTo(1200, Offset.offset(1e-9));
    }

    @Test
    void itsPriceKeepsTheFlagWhileALaterTickIsLost() {
        feed.trade(1, 6, "A", 60).until("09:01").trade(1, 7, "A", 60);

        assertThat(feed.trade(1, 4, "B", 30).latest()).isEqualTo("1200.00 INDICATIVE gap");
        assertThat(feed.trade(1, 3, "B", 1).latest()).isEqualTo("1200.00 INDICATIVE gap");
        assertThat(feed.trade(1, 5, "B", 35).latest()).isEqualTo("1300.00 LIVE");
    }

    @Test
    void itsPriceIsFlaggedIfALaterTickThatWasMissingIsThenLost() {
        feed.trade(1, 4, "A", 60)
                .until("09:01")
                .trade(1, 6, "A", 60)
                .until("09:01:00.5")
                .trade(1, 3, "B", 30);

        assertThat(feed.until("09:02").trade(1, 7, "A", 60).latest()).isEqualTo("1200.00 INDICATIVE gap");
    }

    @Test
    void soIsThatOfATickThatFillsPartOfAGap() {
        feed.trade(1, 5, "A", 60).until("09:00:00.5").trade(1, 3, "B", 30);

        assertThat(feed.until("09:01").trade(1, 6, "A", 60).latest()).isEqualTo("1200.00 INDICATIVE gap");
    }

    @Test
    void oneFromALongJumpAppliesToo() {
        feed.trade(1, 10_000, "A", 60).until("09:01");

        assertThat(feed.trade(1, 5_000, "B", 30).latest()).isEqualTo("1200.00 INDICATIVE gap");
    }

    @Test
    void beyondTheHorizonItIsOnlyCounted() {
        feed.trade(1, 4, "A", 60).until("09:01");
        TickWriter writer = new TickWriter(1, 5);
        Engine engine = feed.rig.engine();
        for (int tick = 0; tick < LateTicks.HORIZON; tick++) {
            engine.onMarketData(writer.buffer(), 0, writer.trade(engine.timeNs(), Symbols.key("Z"), 1));
        }

        assertThat(feed.trade(1, 3, "B", 30).latest()).isEqualTo("1100.00 INDICATIVE gap");
        assertThat(feed.status()).contains("0 duplicates, 1 late");
    }

    @Test
    void underTheFirstRulesItIsADuplicate() {
        FeedRig first = traded(new Start(1, TimeSource.FEED).under(EngineVersion.FIRST));

        assertThat(first.trade(1, 4, "A", 60)
                        .until("09:01")
                        .trade(1, 3, "B", 30)
                        .latest())
                .startsWith("1100.00");
        assertThat(first.status()).contains("at 4, 1 duplicates");
    }

    private static FeedRig traded(Start start) {
        return new FeedRig(start).trade(1, 1, "A", 50).trade(1, 2, "B", 25);
    }
}
