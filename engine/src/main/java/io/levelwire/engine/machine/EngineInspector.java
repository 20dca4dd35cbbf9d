package io.levelwire.engine.machine;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.control.CorrectionPlanner;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.feed.GapDetector;
import io.levelwire.engine.index.AwaitedPrices;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.launch.LaunchExport;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.time.EngineTimer;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the incident tools can ask of an engine. Nothing here changes an output. It allocates freely. */
public final class EngineInspector {
    private final EngineContext context;
    private final IndexRegistry indices;
    private final BasketSchedule baskets;
    private final CorrectionPlanner corrections;
    private final GapDetector sources;
    private long probes;

    EngineInspector(
            EngineContext context,
            IndexRegistry indices,
            BasketSchedule baskets,
            CorrectionPlanner corrections,
            GapDetector sources) {
        this.context = context;
        this.indices = indices;
        this.baskets = baskets;
        this.corrections = corrections;
        this.sources = sources;
    }

    /** Returns the index with this {@link Symbols#key key}, if there is one. */
    public @Nullable Index index(long key) {
        return indices.get(key);
    }

    /** Returns the id of every index, in the order of definition. */
    public Stream<String> ids() {
        return indices.all().map(index -> index.terms().id());
    }

    /** Returns the symbol of every instrument. */
    public Stream<String> symbols() {
        return context.instruments().all().stream().map(Instrument::symbol);
    }

    /** Tells whether there is an instrument with this canonical symbol. */
    public boolean hasSymbol(String symbol) {
        return context.instruments().find(symbol) != null;
    }

    /** Tells whether the instrument with this key is a share, whose price cannot be below zero. */
    public boolean isShare(long key) {
        return context.instruments().isShare(key);
    }

    /** Returns the times of one of an index's days. */
    public TradingDay day(Index index, LocalDate date) {
        return context.calendars().day(index.terms().hours(), date);
    }

    /** Runs a task once all that happens at or before a time has happened, and nothing later. That is in mid-input. */
    public void after(long timeNs, Runnable task) {
        context.clock().set(context.clock().timer(EngineTimer.Rank.PROBE, 0, ++probes, task), timeNs + 1);
    }

    /** Does as {@link #after} does, but lets a large dissemination cycle that is going out finish first. */
    public void afterPublished(long timeNs, Runnable task) {
        after(timeNs, () -> {
            if (indices.pendingLevels().hasPending()) {
                afterPublished(context.clock().nowNs() + TimeUnit.MILLISECONDS.toNanos(1), task);
            } else {
                task.run();
            }
        });
    }

    /** Runs a task just after the dissemination cycles of a time, with the prices that they saw. */
    public void atCycle(long timeNs, Runnable task) {
        context.clock().set(context.clock().timer(EngineTimer.Rank.PROBE_OF_CYCLE, 0, ++probes, task), timeNs);
    }

    /** Returns the latest date whose cut-off is still waiting for its slice, or {@link LocalDate#MIN}. */
    public LocalDate pendingCutOff() {
        return indices.sessionWork().pendingCutOff();
    }

    /** Returns every action on file by its ex-date. */
    public NavigableMap<LocalDate, List<CorporateAction>> actions() {
        return baskets.actions();
    }

    /** Returns the actions on file that go ex after one date and up to another, each with the input that brought it. */
    public Map<CorporateAction, Long> inputsOfActions(LocalDate after, LocalDate through) {
        return baskets.inputsOfActions(after, through);
    }

    /** Tells whether any index has applied the actions of an ex-date. */
    public boolean isApplied(LocalDate exDate) {
        return baskets.isApplied(exDate);
    }

    /** Returns a way to hand its indices, as they stand now, to another engine. */
    public LaunchExport launchExport() {
        return new LaunchExport(context, baskets);
    }

    public CorrectionPlanner corrections() {
        return corrections;
    }

    /** Returns a line for each day whose closes are not all out, with the prices that they await. */
    public List<String> awaitedPrices(AwaitedPrices search) {
        return indices.describeAwaited(search);
    }

    /** Returns a line for each numbered source. */
    public List<String> sources() {
        return sources.describe();
    }

    /** Returns a symbol's listing, which is blank if it has had none; null for an unknown symbol. */
    public @Nullable Listing listing(String symbol) {
        Instrument known = context.instruments().find(symbol);
        return known == null ? null : known.listing();
    }

    /** Tells whether this very composition is on file. */
    public boolean has(Composition composition) {
        return baskets.has(composition);
    }
}
