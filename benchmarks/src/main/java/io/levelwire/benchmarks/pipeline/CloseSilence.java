package io.levelwire.benchmarks.pipeline;

import io.levelwire.benchmarks.workload.ClosingMarket;
import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.client.MarketDataIngress;
import io.levelwire.gateway.client.MarketDataPublisher;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import io.levelwire.gateway.sequencer.DifferenceException;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Sequencer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/**
 * How long a subscriber goes without a level of an index that ticks all the time, while a {@link ClosingMarket} closes
 * and starts its next day on the same appliance.
 */
public final class CloseSilence implements LevelListener {
    /**
     * The longest silence in each stretch of the run, and how long the market took.
     *
     * @param closeTakesNs from the close until the last index that has all its prices has closed
     * @param dayStartTakesNs from the day's start until its first level
     */
    public record Result(
            long calmNs,
            long acrossCloseNs,
            long acrossDayStartNs,
            long heartbeatGapNs,
            long closeTakesNs,
            long dayStartTakesNs) {}

    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);
    private static final long TICK_INTERVAL_NS = SECOND_NS / 20_000;
    private static final long CLOSE_NS = ClosingMarket.CLOSE_SECOND * SECOND_NS;
    private static final long DAY_START_NS = ClosingMarket.DAY_START_SECOND * SECOND_NS;

    /** Where calm, the close and the day's start begin. The first second is for the JIT. */
    private static final long[] STRETCHES_NS = {SECOND_NS, CLOSE_NS - SECOND_NS, DAY_START_NS};

    private final ClosingMarket market;
    private final String probe;
    private final String lastIndex;
    private final long[] silencesNs = new long[STRETCHES_NS.length];

    /** The appliance's clock stands still until the run begins. */
    private volatile long beginNs = Long.MAX_VALUE;

    private long levelNs;
    private long heartbeatNs;
    private long heartbeatGapNs;
    private long closedNs;
    private long openedNs;
    private int closes;

    private CloseSilence(ClosingMarket market) {
        this.market = market;
        probe = market.probe();
        lastIndex = market.lastIndex();
    }

    /** Runs the real appliance through a close and a day's start of so many indices, at 20,000 ticks a second. */
    public static Result measure(int indices, TimeSource time) {
        CloseSilence run = new CloseSilence(new ClosingMarket(indices));
        try (PipelineFixture fixture = new PipelineFixture(false)) {
            try (JournalWriter writer = JournalWriter.open(fixture.journal)) {
                Sequencer sequencer = LiveAppliance.opened(writer, run.market.setUp(time));
                sequencer.clock(ClosingMarket.START_NS, true);
                sequencer.process();
            }
            Startup startup = new Startup(
                    fixture.journal,
                    fixture.journal,
                    new TimeLimits(null, null, null),
                    new ProblemReport(line -> {}),
                    line -> {});
            try (Appliance appliance =
                            Appliance.start(startup, fixture.profile, () -> ClosingMarket.START_NS + run.elapsedNs());
                    DriverConnection connection =
                            DriverConnection.connect(fixture.profile.channels(), LoadGenerator.PATIENCE);
                    MarketDataIngress feed = new MarketDataPublisher(connection, LoadGenerator.PATIENCE)) {
                LevelSubscriber subscriber = new LevelSubscriber(connection, run);
                feed.connect();
                run.beginNs = System.nanoTime();
                subscriber.join(LoadGenerator.PATIENCE);
                run.trade(feed, subscriber, appliance);
                if (run.closes != indices || feed.refusals() > 0) {
                    throw new DifferenceException(run.closes + " of " + indices + " indices closed: "
                            + appliance.counters().summary());
                }
            }
        }
        return new Result(
                run.silencesNs[0],
                run.silencesNs[1],
                run.silencesNs[2],
                run.heartbeatGapNs,
                run.closedNs - CLOSE_NS,
                run.openedNs - DAY_START_NS);
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {
        long nowNs = elapsedNs();
        if (index.id().equals(probe)) {
            // A silence counts in the stretch in which it ends.
            for (int stretch = STRETCHES_NS.length - 1; stretch >= 0; stretch--) {
                if (nowNs >= STRETCHES_NS[stretch]) {
                    silencesNs[stretch] = Math.max(silencesNs[stretch], nowNs - levelNs);
                    break;
                }
            }
            levelNs = nowNs;
        } else if (index.id().equals(lastIndex)
                && openedNs == 0
                && index.timeNs() >= ClosingMarket.START_NS + DAY_START_NS) {
            openedNs = nowNs;
        }
    }

    @Override
    public void onClose(IndexLevel index, IndexCloseDecoder close) {
        if (close.status() == Status.CLOSE) {
            closes++;
            closedNs = close.flags().getRaw() == 0 ? elapsedNs() : closedNs;
        }
    }

    @Override
    public void onHeartbeat(boolean stopping) {
        heartbeatGapNs = Math.max(heartbeatGapNs, elapsedNs() - heartbeatNs);
        heartbeatNs = elapsedNs();
    }

    /** Feeds and listens until the next day has been open for a second and a half, so that a heartbeat falls after it. */
    private void trade(MarketDataIngress feed, LevelSubscriber subscriber, Appliance appliance) {
        TickWriter writer = new TickWriter();
        Deque<MessageCopy> early = encoded(market.closes(true));
        Deque<MessageCopy> late = encoded(market.closes(false));
        for (long tick = 0;
                openedNs == 0 || elapsedNs() < openedNs + 3 * SECOND_NS / 2;
                LockSupport.parkNanos(TICK_INTERVAL_NS)) {
            for (long nowNs = elapsedNs(); tick * TICK_INTERVAL_NS <= nowNs; tick++) {
                long dueNs = tick * TICK_INTERVAL_NS;
                feed.send(writer.buffer(), market.trade(writer, tick, ClosingMarket.START_NS + dueNs));
                MessageCopy prices =
                        dueNs > CLOSE_NS ? late.poll() : dueNs > CLOSE_NS - SECOND_NS ? early.poll() : null;
                if (prices != null) {
                    feed.send(prices.buffer(), prices.length());
                }
            }
            while (subscriber.poll() > 0) {
                Thread.onSpinWait();
            }
            if (elapsedNs() > DAY_START_NS + LoadGenerator.PATIENCE.toNanos()) {
                appliance.check();
                throw new EnvironmentException("the next day has not opened", "run it on a quieter machine");
            }
        }
    }

    private static Deque<MessageCopy> encoded(List<ClosingPrices> messages) {
        return messages.stream().map(MessageCopy::of).collect(Collectors.toCollection(ArrayDeque::new));
    }

    private long elapsedNs() {
        return beginNs == Long.MAX_VALUE ? 0 : System.nanoTime() - beginNs;
    }
}
