package io.levelwire.engine.index;

import io.levelwire.codecs.sbe.AlarmKind;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.dissemination.LevelPublisher;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.dissemination.RestatedClose;
import io.levelwire.engine.explain.CloseListener;
import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.pricing.LevelChangeListener;
import io.levelwire.engine.pricing.LiveLevel;
import io.levelwire.engine.pricing.TimeWeightedAverage;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One index and its place among its days. A subclass supplies the arithmetic, which {@link IndexLifecycle} calls. */
public abstract class Index {
    /** What an index costs to close or to build beside its constituents, counted in those. */
    static final int OWN_WORK = 8;

    /** With the name and cadence of the latest day that has started. */
    protected IndexTerms terms;

    protected final EngineContext context;

    final LevelPublisher publisher;
    private IndexDefinition definition;
    final List<UnderlyingListener> dependents = new ArrayList<>(0);

    /** The index that it is derived from. */
    @Nullable
    Index source;

    /** The session that takes it through its days, once it is registered. */
    @Nullable
    TradingSession session;

    /** The day on which its latest dated change took effect, or null if none has. */
    @Nullable
    LocalDate termsDay;

    /** The sequence number of the input that defined it. */
    long definedBy;

    @Nullable
    LocalDate dueDay;

    @Nullable
    OfficialClose lastClose;

    /** The day that it has prepared and not yet closed, which needs an intraday state. */
    @Nullable
    LocalDate preparedDay;

    @Nullable
    IntradayState liveState;

    @Nullable
    CloseListener closeListener;

    /** Its saved state as its live level knows it, while a {@link SlicedRebuild} has changed it and not yet that level. */
    byte @Nullable [] builtFrom;

    protected Index(IndexDefinition definition, EngineContext context) {
        this.definition = definition;
        this.context = context;
        terms = definition.terms();
        if (!calendar().isBusinessDay(terms.baseDate())) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT,
                    "base_date " + terms.baseDate() + " is not a business day of "
                            + calendar().name());
        }
        definedBy = context.outputs().input();
        dueDay = terms.baseDate();
        publisher = new LevelPublisher(terms, context.clock(), context.outputs());
    }

    /** Fixes whatever {@link #build} will read, and publishes what holds from the day's start. The base date has one too. */
    protected abstract void prepare(TradingDay day);

    /**
     * Builds the prepared day on an intraday state. It may be called again with a new one, and must then do the same.
     *
     * @param listener to be told of every change, or null if nobody needs that
     * @return the live level; null on the base date, which has none
     */
    protected abstract @Nullable LiveLevel build(IntradayState intraday, @Nullable LevelChangeListener listener);

    /** Tells whether the day's close has all that it would wait for. */
    protected abstract boolean hasClosingInputs(LocalDate day);

    /** Notes each price for want of which {@link #hasClosingInputs} is false. */
    protected abstract void listAwaited(LocalDate day, AwaitedPrices awaited);

    /** Returns a clause for each kind of input that was not the day's own in the close that has just been calculated. */
    protected abstract List<String> describeOldInputs(LocalDate day);

    /** Calculates the day's official close. */
    protected abstract OfficialClose calculateClose(LocalDate day);

    /** Gets ready for the next calculation day, once the close is published. */
    protected abstract void afterClose(OfficialClose close, LocalDate nextDay);

    /** Saves all state that is not in its definition. */
    protected abstract void saveState(StateWriter out);

    protected abstract void restoreState(StateReader in);

    /**
     * Returns the terms of its level, changing nothing.
     *
     * @param intraday the one that it is live on, or null for the prices of the last close
     */
    protected abstract LevelTerms levelTerms(@Nullable IntradayState intraday, OfficialClose close);

    /** Saves the part of its state that follows from prices and actions, which a correction replaces. */
    protected void saveCorrectableState(StateWriter out) {
        saveState(out);
    }

    protected void restoreCorrectableState(StateReader in, long input) {
        restoreState(in);
    }

    /** Publishes again, from corrected values, what holds for the next close. */
    protected abstract void afterCorrection(OfficialClose close, LocalDate nextDay);

    /** Called when its definition has been amended, and when a dated change takes effect. */
    protected void onTermsChange() {}

    /** Lets go of what only a further close would need. */
    protected void afterEnd() {}

    /** Called when the day's trading has ended. */
    protected void afterTrading() {}

    /** Applies what has come too late for {@link #afterClose} but in time for the next close. Tells whether any had. */
    protected boolean amend(OfficialClose close, LocalDate nextDay) {
        return false;
    }

    /** Tells whether the day's close cannot be calculated yet, even past the cut-off. */
    protected boolean mustWait(LocalDate day) {
        return false;
    }

    /** Returns each constituent's value in the latest close, by symbol; nothing for a type without constituents. */
    protected Map<String, BigDecimal> closingValues(LocalDate day) {
        return Map.of();
    }

    /** Returns how its live level depends on a symbol's price, or null if that is no constituent. */
    protected @Nullable PriceExposure exposureTo(String symbol, IntradayState intraday) {
        return null;
    }

    /** Returns a constituent's price as its level takes it. */
    protected BigDecimal rounded(BigDecimal price) {
        return price;
    }

    /** Returns what its live level would be at another level of the index that it is derived from. */
    protected double levelOn(double underlyingLevel) {
        return publisher.value();
    }

    /** Returns how many constituents it has, where that can be more than a few. Slices of a close are sized by it. */
    protected int constituentCount() {
        return 0;
    }

    /** Returns the means that the day's close will be made of, by symbol. */
    public Map<String, TimeWeightedAverage> averagesInProgress() {
        return Map.of();
    }

    public final IndexTerms terms() {
        return terms;
    }

    public final IndexDefinition definition() {
        return definition;
    }

    /** Replaces its definition by one that differs only on days that have not begun. */
    final void redefine(IndexDefinition amended) {
        definition = interned(amended);
        takeTerms(termsDay);
    }

    /** Returns an equal definition, which may share its parts with those of other indices. */
    protected IndexDefinition interned(IndexDefinition amended) {
        return amended;
    }

    /** Takes the name and cadence of a day, or for null those that it began with. */
    final void takeTerms(@Nullable LocalDate day) {
        termsDay = day;
        terms = day == null ? definition.terms() : definition.terms().on(day);
        publisher.follow(terms.cadence(), definition.terms().everPublishesChanges());
        onTermsChange();
    }

    /** Returns its key on the wire. */
    public final long key() {
        return publisher.key;
    }

    /** Returns the latest official close, if there has been one. */
    public final @Nullable OfficialClose lastClose() {
        return lastClose;
    }

    /** Returns the day whose close comes next, or null once the index has ended. */
    public final @Nullable LocalDate dueDay() {
        return dueDay;
    }

    /** Returns the level as it stands: live during the day, and the close after it. */
    public final LiveLevel level() {
        return publisher;
    }

    /** Returns the status of what it last published. */
    public final Status status() {
        return publisher.published.status();
    }

    /** Returns the status of {@link #level}, which may be newer than what it last published. */
    public final Status presentStatus() {
        return publisher.presentStatus();
    }

    /** Returns the flags that go with {@link #presentStatus}. */
    public final int presentFlags() {
        return publisher.presentFlags();
    }

    /** Returns the rounded level that goes with {@link #presentStatus}. */
    public final long presentScaledLevel() {
        return publisher.presentScaledLevel();
    }

    /** Returns the index that it is derived from, if it is. */
    public final @Nullable Index underlying() {
        return source;
    }

    public final boolean isHeld() {
        return publisher.isHeld();
    }

    /** Starts or ends a hold, in which it repeats its last level and says so. Calculation goes on underneath. */
    public final void hold(boolean on, String why) {
        context.outputs().alarm(on ? AlarmKind.HOLD : AlarmKind.HOLD_ENDED, terms.id(), why);
        publisher.hold(on);
    }

    /** Returns the breakdown of its present level; null before its first close, or after its end. */
    public final @Nullable LevelBreakdown breakdown() {
        return lastClose == null || preparedDay == null || liveState == null || isAheadOfLevel()
                ? openingBreakdown()
                : new LevelBreakdown(
                        terms,
                        LevelBreakdown.Stage.LIVE,
                        preparedDay,
                        BigDecimal.valueOf(publisher.value()),
                        publisher.flags(),
                        levelTerms(liveState, lastClose));
    }

    /** Returns the basket that the day opened with, or will, at the last close's prices. */
    public final @Nullable LevelBreakdown openingBreakdown() {
        return lastClose == null || dueDay == null ? null : closeBreakdown(LevelBreakdown.Stage.OVERNIGHT, lastClose);
    }

    /** Says which inputs of a close were not the day's own. It holds only while that close is being published. */
    public final String oldInputsOfClose(LocalDate day) {
        return String.join("; ", describeOldInputs(day));
    }

    /** Passes each close from now on to a listener. */
    public final void setCloseListener(CloseListener listener) {
        closeListener = listener;
    }

    /** Returns its due day and prepared day as text, which a correction cannot change. */
    public final String dayPosition() {
        return dueDay + " " + preparedDay;
    }

    /** Returns all state that its next level depends on, other than ticks. */
    public final byte[] correctableState() {
        StateWriter out = new StateWriter(context.outputs().layout());
        saveCorrectableState(out.optional(lastClose, close -> close.save(out)));
        return out.toBytes();
    }

    /** Goes on from another {@link #correctableState}, which an input has brought. The intraday states must then be built anew. */
    public final void takeCorrectedState(byte[] state, long input) {
        StateReader in = new StateReader(state);
        lastClose = in.optional(() -> OfficialClose.restore(in));
        restoreCorrectableState(in, input);
    }

    /** Publishes corrected closes, and what its corrected state holds for the next. */
    public final void publishCorrection(List<RestatedClose> closes) {
        if (lastClose != null) {
            publisher.correct(closes, lastClose);
            if (dueDay != null) {
                afterCorrection(lastClose, dueDay);
            }
        }
    }

    /** Publishes its live level, and those derived from it, without waiting for a cycle. */
    public final void publishNow() {
        publisher.publishNow(Trigger.CHANGE);
    }

    /** Returns its calendar as it stands, closures at short notice included. */
    protected final TradingCalendar calendar() {
        return context.calendars().calendar(terms.hours().calendar());
    }

    /** Makes this index receive another's closes, and publish when that one's level changes. */
    protected final void dependOn(Index underlying, UnderlyingListener self) {
        source = underlying;
        underlying.dependents.add(self);
        underlying.publisher.addDerived(publisher);
    }

    /** Replaces the level that it built on an intraday state, if it is still live on that. */
    protected final void replaceLevel(IntradayState intraday, Supplier<LiveLevel> level) {
        if (liveState == intraday) {
            publisher.readFrom(level.get());
        }
    }

    /** Says that something other than a tick may have changed the live level. */
    protected final void levelMoved() {
        publisher.onLevelChange();
    }

    /** Publishes a refusal that does not stop the index. */
    protected final void report(RefusalException refused, LocalDate day) {
        context.outputs().refuse(refused.in(terms.id()).about(definedBy), day);
    }

    /** Ends the index for good. */
    protected final void end(LocalDate day) {
        dueDay = null;
        liveState = null;
        preparedDay = null;
        publisher.end(day, lastClose);
        if (context.outputs().version().has(RuleChange.ENDED_INDICES_HOLD_NOTHING)) {
            afterEnd();
        }
    }

    /** Ends it now, and every index that is derived from it. */
    public final void retire() {
        if (dueDay != null) {
            end(dueDay);
            dependents.forEach(UnderlyingListener::retire);
        }
    }

    /** Returns about how much work its close is, counted in constituents. */
    public final int work() {
        return OWN_WORK + constituentCount();
    }

    /** Tells whether ticks can move it after its own session's trading has ended. */
    final boolean followsOtherHours() {
        return source != null && (source.session != session || source.followsOtherHours());
    }

    /** Tells whether it is another index, or derived from that. */
    final boolean restsOn(Index other) {
        return this == other || (source != null && source.restsOn(other));
    }

    /** A derived index holds the terms of the level that it built last, which may not have taken over yet. */
    private boolean isAheadOfLevel() {
        return builtFrom != null
                || (source != null
                        && Objects.requireNonNull(session)
                                .registry
                                .slicedRebuild()
                                .isAheadOfLevels());
    }

    /** Tells whether its day has started and has not yet closed. */
    public final boolean isLive() {
        return liveState != null;
    }

    protected final boolean hasPreparedDay() {
        return preparedDay != null;
    }

    final LevelBreakdown closeBreakdown(LevelBreakdown.Stage stage, OfficialClose close) {
        return new LevelBreakdown(terms, stage, close.date(), close.level(), close.flags(), levelTerms(null, close));
    }

    /** Ties a state that it has taken over to this engine's reference data. */
    protected void afterLaunch(OfficialClose close, LocalDate nextDay) {}
}
