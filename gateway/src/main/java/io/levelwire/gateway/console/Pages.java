package io.levelwire.gateway.console;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.index.Anatomy;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.Settlement;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.decode.Json;
import io.levelwire.gateway.transport.Gauge;
import io.levelwire.gateway.watch.Notices;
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
final class Pages implements AutoCloseable {
    private static final int CHARTS_KEPT = 8;
    private static final int FEED_SILENCE_SECONDS = 60;

    /** A shadow that lacks inputs which the appliance had this long ago is not showing the present. */
    private static final long MAX_LAG_NS = TimeUnit.SECONDS.toNanos(3);

    private record Count(long inputs, long atNs) {}

    private final Path journal;
    private final Shadow shadow;
    private final @Nullable Vitals vitals;
    private final LevelTable table = new LevelTable();
    private final Map<Chart.Day, Chart> charts = new LinkedHashMap<>(CHARTS_KEPT, 1, true);
    private final Deque<Count> awaited = new ArrayDeque<>();
    private @Nullable AlarmLog alarms;

    Pages(Path journal, Shadow shadow, @Nullable Vitals vitals) {
        this.journal = journal;
        this.shadow = shadow;
        this.vitals = vitals;
    }

    synchronized Map<String, Object> state(Map<String, String> query) {
        Vitals.Pulse pulse = vitals == null ? null : vitals.take();
        return shadow.look(engine -> state(engine, pulse, query))
                .orElseGet(() -> Json.object(
                        "state",
                        shadow.failure() == null ? "loading" : "failed",
                        "failure",
                        shadow.failure(),
                        "journal",
                        journal));
    }

    @Override
    public synchronized void close() {
        CloseHelper.closeAll(charts.values());
        CloseHelper.close(alarms);
    }

    private Map<String, Object> state(Engine engine, Vitals.@Nullable Pulse pulse, Map<String, String> query) {
        long nowNs = pulse == null ? engine.timeNs() : presentNs(engine, pulse);
        Map<String, Object> levels = table.page(engine, nowNs, query);
        IndexLevel chosen = table.chosen(query);
        Index index = chosen == null ? null : engine.inspector().index(Symbols.key(chosen.id()));
        if (alarms == null && shadow.hasArrived()) {
            alarms = new AlarmLog(journal, engine.timeNs(), table::idOf);
        }
        return Json.object(
                "state",
                word(engine, pulse),
                "journal",
                journal,
                "time",
                Instant.ofEpochSecond(0, engine.timeSource() == TimeSource.WALL ? nowNs : engine.timeNs())
                        .truncatedTo(ChronoUnit.SECONDS),
                "clock",
                Notices.word(engine.timeSource()),
                "partition",
                engine.partition().count() == 1 ? null : engine.partition(),
                "levels",
                levels,
                "index",
                index == null || chosen == null ? null : IndexPanel.of(index, chosen, nowNs),
                "chart",
                index == null || chosen == null || !shadow.hasArrived() ? null : chart(engine, index, chosen),
                "alarms",
                alarms == null ? List.of() : alarms.through(engine.outputCount()),
                "feed",
                feed(engine, pulse),
                "cycles",
                pulse == null
                        ? null
                        : Json.object(
                                "firstLimitNs",
                                Gauge.limitNs(0),
                                "counts",
                                pulse.readings().cycles()));
    }

    /** The engine's clock moves only with its work, and in feed time only with the feed. Levels age all the same. */
    private static long presentNs(Engine engine, Vitals.Pulse pulse) {
        return engine.timeSource() == TimeSource.WALL
                ? Math.max(engine.timeNs(), TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis()))
                : engine.timeNs() + (long) (Objects.requireNonNullElse(pulse.feedAge(), 0.0) * 1e9);
    }

    private String word(Engine engine, Vitals.@Nullable Pulse pulse) {
        if (pulse == null) {
            return shadow.hasArrived() ? "journal" : "loading";
        }
        awaited.add(new Count(pulse.readings().get(Gauge.INPUTS), System.nanoTime()));
        awaited.removeIf(count -> count.inputs() <= engine.inputCount());
        if (!pulse.isAlive()) {
            return "stalled";
        }
        if (!shadow.hasArrived()
                || (!awaited.isEmpty() && System.nanoTime() - awaited.element().atNs() > MAX_LAG_NS)) {
            return "behind";
        }
        if (Objects.requireNonNullElse(pulse.feedAge(), 0.0) > FEED_SILENCE_SECONDS) {
            return "feed-silent";
        }
        return pulse.readings().get(Gauge.PUBLISHING) == 0 ? "follower" : "live";
    }

    private @Nullable Object chart(Engine engine, Index index, IndexLevel published) {
        Settlement close = index.lastClose();
        Anatomy anatomy = index.anatomy();
        if (close == null) {
            return null;
        }
        TradingDay day = engine.inspector().day(index, anatomy == null ? close.date() : anatomy.date());
        // Until the new day has a level, the last one's chart says more than an empty one.
        if (published.timeNs() < day.openNs()
                || published.status() == Status.CLOSE
                || published.status() == Status.CORRECTED) {
            day = engine.inspector().day(index, close.date());
        }
        Chart chart = charts.computeIfAbsent(
                new Chart.Day(index.key(), day.date(), day.openNs(), day.closeNs()), key -> new Chart(journal, key));
        if (charts.size() > CHARTS_KEPT) {
            requireNonNull(charts.remove(charts.keySet().iterator().next())).close();
        }
        return chart.through(engine.outputCount());
    }

    private static Map<String, Object> feed(Engine engine, Vitals.@Nullable Pulse pulse) {
        return Json.object(
                "inputs", engine.inputCount(),
                "outputs", engine.outputCount(),
                "refusals", engine.refusalCount(),
                "sources", engine.inspector().sources(),
                "messages", pulse == null ? null : pulse.readings().get(Gauge.MARKET_MESSAGES),
                "dropped", pulse == null ? null : pulse.readings().get(Gauge.DROPPED),
                "age", pulse == null ? null : pulse.feedAge());
    }
}
