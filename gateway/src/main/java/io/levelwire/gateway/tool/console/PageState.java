package io.levelwire.gateway.tool.console;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.engine.index.AwaitedPrices;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.CounterValues;
import io.levelwire.gateway.decode.JsonWriter;
import io.levelwire.gateway.decode.NoticeText;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** All that the page shows, as one answer, so that its parts are of the same instant. */
final class PageState implements AutoCloseable {
    private static final int CHARTS_KEPT = 8;
    private static final int CONSTITUENTS_SEARCHED = 2_000_000;
    private static final int AWAITED_SHOWN = 200;
    private static final int FEED_SILENCE_SECONDS = 60;

    /** A follower that lacks inputs which the appliance had this long ago is not showing the present. */
    private static final long MAX_LAG_NS = TimeUnit.SECONDS.toNanos(3);

    private record Count(long inputs, long atNs) {}

    private final Path journal;
    private final FollowerEngine follower;
    private final @Nullable HealthReport health;
    private final LevelTable table = new LevelTable();
    private final Map<IntradayChart.Day, IntradayChart> charts = new LinkedHashMap<>(CHARTS_KEPT, 1, true);
    private final Deque<Count> awaited = new ArrayDeque<>();
    private @Nullable AlarmLog alarms;

    PageState(Path journal, FollowerEngine follower, @Nullable HealthReport health) {
        this.journal = journal;
        this.follower = follower;
        this.health = health;
    }

    synchronized Map<String, Object> state(Map<String, String> query) {
        HealthReport.Sample sample = health == null ? null : health.take();
        return follower.query(engine -> state(engine, sample, query)).orElseGet(() -> {
            String failure = follower.failure();
            return JsonWriter.object(
                    "state", failure == null ? "loading" : "failed", "failure", failure, "journal", journal);
        });
    }

    @Override
    public synchronized void close() {
        CloseHelper.closeAll(charts.values());
        CloseHelper.close(alarms);
    }

    private Map<String, Object> state(Engine engine, HealthReport.@Nullable Sample sample, Map<String, String> query) {
        long nowNs = sample == null ? engine.timeNs() : presentNs(engine, sample);
        Map<String, Object> levels = table.page(engine, nowNs, query);
        IndexLevel chosen = table.chosen(query);
        Index index = chosen == null ? null : engine.inspector().index(Symbols.key(chosen.id()));
        if (alarms == null && follower.hasCaughtUp()) {
            alarms = new AlarmLog(journal, engine.timeNs(), table::idOf);
        }
        long shownNs = engine.timeSource() == TimeSource.WALL ? nowNs : engine.timeNs();
        return JsonWriter.object(
                "state",
                stateName(engine, sample),
                "journal",
                journal,
                "time",
                Instant.ofEpochSecond(0, shownNs).truncatedTo(ChronoUnit.SECONDS),
                "clock",
                NoticeText.word(engine.timeSource()),
                "partition",
                engine.partition().count() == 1 ? null : engine.partition(),
                "levels",
                levels,
                "index",
                index == null || chosen == null ? null : IndexPanel.of(index, chosen, nowNs),
                "chart",
                index == null || chosen == null ? null : chart(engine, index, chosen),
                "awaited",
                engine.inspector().awaitedPrices(new AwaitedPrices(CONSTITUENTS_SEARCHED, AWAITED_SHOWN)),
                "alarms",
                alarms == null ? List.of() : alarms.through(engine.outputCount()),
                "feed",
                feed(engine, sample),
                "cycles",
                sample == null ? null : cycles(sample.readings()));
    }

    private static Map<String, Object> cycles(CounterValues readings) {
        return JsonWriter.object("firstLimitNs", CounterDescriptor.limitNs(0), "counts", readings.cycles());
    }

    /** The engine's clock moves only with its work, and in feed time only with the feed. Levels age all the same. */
    private static long presentNs(Engine engine, HealthReport.Sample sample) {
        return engine.timeSource() == TimeSource.WALL
                ? Math.max(engine.timeNs(), TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis()))
                : engine.timeNs() + (long) (Objects.requireNonNullElse(sample.feedAge(), 0.0) * 1e9);
    }

    private String stateName(Engine engine, HealthReport.@Nullable Sample sample) {
        if (sample == null) {
            return follower.hasCaughtUp() ? "journal" : "loading";
        }
        awaited.add(new Count(sample.readings().get(CounterDescriptor.INPUTS), System.nanoTime()));
        awaited.removeIf(count -> count.inputs() <= engine.inputCount());
        if (!sample.isAlive()) {
            return "stalled";
        }
        if (!follower.hasCaughtUp()
                || (!awaited.isEmpty() && System.nanoTime() - awaited.element().atNs() > MAX_LAG_NS)) {
            return "behind";
        }
        if (Objects.requireNonNullElse(sample.feedAge(), 0.0) > FEED_SILENCE_SECONDS) {
            return "feed-silent";
        }
        return sample.readings().get(CounterDescriptor.PUBLISHING) == 0 ? "follower" : "live";
    }

    private @Nullable Object chart(Engine engine, Index index, IndexLevel published) {
        OfficialClose close = index.lastClose();
        if (close == null || !follower.hasCaughtUp()) {
            return null;
        }
        LevelBreakdown breakdown = index.breakdown();
        TradingDay day = engine.inspector().day(index, breakdown == null ? close.date() : breakdown.date());
        // Until the new day has a level, the last one's chart says more than an empty one.
        if (published.timeNs() < day.openNs()
                || published.status() == Status.CLOSE
                || published.status() == Status.CORRECTED) {
            day = engine.inspector().day(index, close.date());
        }
        IntradayChart chart = charts.computeIfAbsent(
                new IntradayChart.Day(index.key(), day.date(), day.openNs(), day.closeNs()),
                key -> new IntradayChart(journal, key));
        if (charts.size() > CHARTS_KEPT) {
            requireNonNull(charts.remove(charts.keySet().iterator().next())).close();
        }
        return chart.through(engine.outputCount());
    }

    private static Map<String, Object> feed(Engine engine, HealthReport.@Nullable Sample sample) {
        return JsonWriter.object(
                "inputs", engine.inputCount(),
                "outputs", engine.outputCount(),
                "refusals", engine.refusalCount(),
                "sources", engine.inspector().sources(),
                "messages", sample == null ? null : sample.readings().get(CounterDescriptor.MARKET_MESSAGES),
                "dropped", sample == null ? null : sample.readings().get(CounterDescriptor.DROPPED),
                "age", sample == null ? null : sample.feedAge());
    }
}
