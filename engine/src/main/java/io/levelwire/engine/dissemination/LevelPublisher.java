package io.levelwire.engine.dissemination;

import io.levelwire.codecs.sbe.IndexCloseEncoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.definition.Cadence;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.definition.LevelPrecision;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.output.PublishedLevel;
import io.levelwire.engine.output.SeriesTable;
import io.levelwire.engine.pricing.LevelChangeListener;
import io.levelwire.engine.pricing.LiveBasket;
import io.levelwire.engine.pricing.LiveLevel;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Publishes one index's levels: rounds each, sets its status, and tracks the day's open, high and low. */
public final class LevelPublisher implements LiveLevel, LevelChangeListener {
    private static final LevelPublisher[] NONE_DERIVED = {};

    /** The flags that can end without a call of {@link #onLevelChange}, or under which the level is repeated. */
    private static final int UNSTEADY = Flags.OUT_OF_RANGE | Flags.GAP | Flags.HELD;

    public final long key;

    /** What was last published. */
    public final PublishedLevel published;

    private final LevelPrecision precision;

    private final EngineClock clock;
    private final OutputWriter outputs;

    /** The indices that are derived from this one. */
    private LevelPublisher[] derived = NONE_DERIVED;

    /** From the day's start until its official close; then the close stands in. */
    private @Nullable LiveLevel live;

    /** When publishing begins, from the day's start until trading ends; else never. */
    private long openNs = EngineClock.NEVER;

    private double closeValue;
    private long closeLevel = PublishedLevel.NONE;
    private boolean publishesChanges;

    /** Whether it does on any date. An underlying with other hours builds its day before that date has begun here. */
    private boolean everPublishesChanges;

    private boolean dayHasLevels;
    private boolean held;

    // What a change is measured against. Before the open it moves without being published.
    private long sampledLevel;
    private int sampledFlags;

    /**
     * Whether trades publish its changes through its row of the {@link SeriesTable}. They do not update
     * {@link #sampledLevel}, for which the published level stands in until {@link #endSteady}.
     */
    private boolean isSteady;

    public LevelPublisher(IndexTerms terms, EngineClock clock, OutputWriter outputs) {

        this.clock = clock;
        this.outputs = outputs;
        precision = terms.precision();
        publishesChanges = terms.cadence().onChange();
        everPublishesChanges = terms.everPublishesChanges();
        key = Symbols.key(terms.id());
        published = new PublishedLevel(outputs.seriesTable(), key, precision.decimals());
    }

    @Override
    public double value() {
        return live == null ? closeValue : live.value();
    }

    @Override
    public int flags() {
        return flags(value());
    }

    @Override
    public int tradedShare() {
        return live == null ? 0 : live.tradedShare();
    }

    @Override
    public int row() {
        return published.row;
    }

    public boolean isHeld() {
        return held;
    }

    /** Returns the status that the present level would be published with; outside trading, that of the last one. */
    public Status presentStatus() {
        if (showsPublished()) {
            return published.status();
        }
        int flags = flags();
        if ((flags & Flags.HELD) != 0 || scaled() == PublishedLevel.NONE) {
            return Status.HELD;
        }
        return flags == 0 ? Status.LIVE : Status.INDICATIVE;
    }

    /** Returns the flags that go with {@link #presentStatus}. */
    public int presentFlags() {
        return showsPublished() ? published.flags() : flags();
    }

    /** Returns the rounded level that goes with {@link #presentStatus}: under a hold, the one that is repeated. */
    public long presentScaledLevel() {
        return showsPublished() || presentStatus() == Status.HELD ? published.level() : scaled();
    }

    private boolean showsPublished() {
        return live == null || openNs == EngineClock.NEVER || (clock.nowNs() < openNs && scaled() == published.level());
    }

    /** Returns the listener for changes of the live level, or null if nothing publishes them. */
    public @Nullable LevelChangeListener levelListener() {
        return needsChanges() ? this : null;
    }

    /** Takes the cadence of the day that starts, and whether any day's publishes changes. */
    public void follow(Cadence cadence, boolean everOnChange) {
        publishesChanges = cadence.onChange();
        everPublishesChanges = everOnChange;
    }

    public void addDerived(LevelPublisher publisher) {
        endSteady();
        derived = Arrays.copyOf(derived, derived.length + 1);
        derived[derived.length - 1] = publisher;
    }

    /** Reads the level from a newly built intraday state, or from the close for null. */
    public void readFrom(@Nullable LiveLevel newLive) {
        endSteady();
        live = newLive;
    }

    /** Publishes this level and those derived from it, where they publish changes and have changed. */
    @Override
    public void onLevelChange() {
        if (publishesChanges && openNs != EngineClock.NEVER) {
            endSteady();
            long levelBefore = sampledLevel;
            int flagsBefore = sampledFlags;
            sample();
            if (clock.nowNs() >= openNs && (sampledLevel != levelBefore || sampledFlags != flagsBefore)) {
                publish(sampledLevel != levelBefore ? Trigger.CHANGE : Trigger.STATUS);
                startSteady();
            }
        }
        for (LevelPublisher publisher : derived) {
            publisher.onLevelChange();
        }
    }

    public void startDay(TradingDay day) {
        openNs = day.openNs();
        dayHasLevels = false;
        sample();
        for (LevelPublisher publisher : derived) {
            publisher.onLevelChange();
        }
    }

    void publishCycle() {
        if (openNs != EngineClock.NEVER) {
            sample();
            publish(Trigger.POINT);
        }
    }

    /** Publishes a cycle that lies a moment back, with the values of that moment. */
    void publishCycle(long timeNs, long scaled, int flags, int tradedShare) {
        if (openNs != EngineClock.NEVER) {
            setSample(scaled, flags);
            publish(Trigger.POINT, timeNs, tradedShare);
        }
    }

    boolean publishesChanges() {
        return publishesChanges;
    }

    /** Returns the rounded level, or {@link PublishedLevel#NONE} if that does not fit the wire. */
    long scaled() {
        return scaled(value());
    }

    /** Starts or ends a hold, and says so at once, here and in every derived index, without waiting for a cycle. */
    public void hold(boolean on) {
        endSteady();
        held = on;
        publishNow(Trigger.STATUS);
    }

    /** Trading has ended. If there was any, the last live level goes out as the preliminary close. */
    public void stopTrading(LocalDate date, boolean wasLive) {
        endSteady();
        if (openNs != EngineClock.NEVER && wasLive) {
            sample();
            publishClose(
                    date,
                    isRepeating() ? published.level() : sampledLevel,
                    Status.PRELIMINARY_CLOSE,
                    sampledFlags,
                    null);
        }
        openNs = EngineClock.NEVER;
    }

    /** The market has closed in mid-day, so the last close stands again. */
    public void abandonDay(OfficialClose lastClose) {
        boolean hadLevels = dayHasLevels;
        openNs = EngineClock.NEVER;
        readFrom(null);
        dayHasLevels = false;
        if (hadLevels) {
            publishClose(lastClose.date(), closeLevel, Status.CLOSE, lastClose.flags(), lastClose);
        }
    }

    public void close(OfficialClose close) {
        long level = precision.scaled(close.level());
        publishClose(close.date(), level, close.isHeld() ? Status.HELD : Status.CLOSE, close.flags(), close);
        closeValue = DecimalMath.toDouble(close.level());
        closeLevel = level;
        dayHasLevels &= openNs != EngineClock.NEVER;
    }

    /** Publishes corrections, oldest first. Only one of the level that was last published takes its place. */
    public void correct(List<RestatedClose> closes, OfficialClose latest) {
        endSteady();
        closeValue = DecimalMath.toDouble(latest.level());
        closeLevel = precision.scaled(latest.level());
        boolean showsClose =
                !dayHasLevels && published.status() != Status.PRELIMINARY_CLOSE && published.status() != Status.ENDED;
        for (RestatedClose restated : closes) {
            OfficialClose close = restated.close();
            long level = precision.scaled(close.level());
            boolean current = showsClose && close.date().equals(latest.date());
            PublishedLevel publishedLevel =
                    current ? published : new PublishedLevel(new SeriesTable(), key, precision.decimals());
            if (!current) {
                published.correctPreviousClose(restated.replaces(), level);
            }
            publishedLevel.set(clock.nowNs(), level, Status.CORRECTED, close.flags(), publishedLevel.tradedShare());
            send(publishedLevel, close.date(), close, restated.replaces());
        }
    }

    public void end(LocalDate date, @Nullable OfficialClose lastClose) {
        openNs = EngineClock.NEVER;
        live = null;
        held = false;
        publishClose(date, closeLevel, Status.ENDED, 0, lastClose);
    }

    public void publishNow(Trigger trigger) {
        if (clock.nowNs() >= openNs) {
            sample();
            if (trigger == Trigger.STATUS || sampledLevel != published.level()) {
                publish(trigger);
            }
        } else {
            published.setFlags((published.flags() & ~Flags.HELD) | (flags() & Flags.HELD));
        }
        for (LevelPublisher publisher : derived) {
            publisher.publishNow(trigger);
        }
    }

    private boolean needsChanges() {
        return everPublishesChanges || Arrays.stream(derived).anyMatch(LevelPublisher::needsChanges);
    }

    private long scaled(double value) {
        return precision.scaled(value < 0 ? 0 : value);
    }

    private int flags(double value) {
        return (held ? Flags.HELD : 0)
                | (live == null ? Flags.CARRIED : live.flags() | (value > 0 ? 0 : Flags.OUT_OF_RANGE));
    }

    private void sample() {
        double value = value();
        setSample(scaled(value), flags(value));
    }

    /** Lets trades go on from the live level that has just been published. */
    private void startSteady() {
        long[] cells = outputs.seriesTable().cells;
        if (derived.length == 0
                && (sampledFlags & UNSTEADY) == 0
                && live instanceof LiveBasket basket
                && basket.putFactor(cells, row())) {
            isSteady = true;
            cells[row() + SeriesTable.PLACES_PER_POINT] = Double.doubleToRawLongBits(precision.placesPerPoint());
            cells[row() + SeriesTable.ROUNDING] = Double.doubleToRawLongBits(precision.roundingAddend());
        }
    }

    private void endSteady() {
        if (isSteady) {
            isSteady = false;
            sampledLevel = published.level();
            outputs.seriesTable().cells[row() + SeriesTable.SUM] = 0;
        }
    }

    private void setSample(long scaled, int flags) {
        endSteady();
        sampledFlags = flags | (scaled == PublishedLevel.NONE ? Flags.OUT_OF_RANGE : 0);
        sampledLevel = (sampledFlags & Flags.HELD) != 0 ? PublishedLevel.NONE : scaled;
    }

    private boolean isRepeating() {
        return sampledLevel == PublishedLevel.NONE;
    }

    private void publish(Trigger trigger) {
        publish(trigger, clock.nowNs(), tradedShare());
    }

    private void publish(Trigger trigger, long timeNs, int tradedShare) {
        if (!dayHasLevels) {
            dayHasLevels = true;
            published.startDay(closeLevel);
        }
        if (isRepeating()) {
            published.set(timeNs, published.level(), Status.HELD, sampledFlags, tradedShare);
        } else {
            published.set(
                    timeNs,
                    sampledLevel,
                    sampledFlags == 0 ? Status.LIVE : Status.INDICATIVE,
                    sampledFlags,
                    tradedShare);
            published.extendRange();
        }
        outputs.level(trigger, published);
    }

    private void publishClose(LocalDate date, long level, Status status, int flags, @Nullable OfficialClose close) {
        endSteady();
        if (!dayHasLevels) {
            published.startDay(closeLevel);
        }
        published.set(clock.nowNs(), level, status, flags, tradedShare());
        send(published, date, close, PublishedLevel.NONE);
    }

    private void send(PublishedLevel publishedLevel, LocalDate date, @Nullable OfficialClose close, long replaces) {
        IndexCloseEncoder out = outputs.begin(new IndexCloseEncoder()).date(InputFields.epochDay(date));
        publishedLevel.put(out.replaces(replaces).superseded(InputFields.flag(publishedLevel != published)));
        Decimals.put(out.unrounded(), close == null ? null : close.level());
        Decimals.put(out.divisor(), close == null ? null : close.divisor());
        outputs.send(out);
    }

    public void save(StateWriter out) {
        out.integer(openNs)
                .real(closeValue)
                .integer(closeLevel)
                .flag(dayHasLevels)
                .flag(held)
                .integer(isSteady ? published.level() : sampledLevel)
                .integer(sampledFlags);
        published.save(out);
    }

    public void restore(StateReader in) {
        openNs = in.integer();
        closeValue = in.real();
        closeLevel = in.integer();
        dayHasLevels = in.flag();
        held = in.flag();
        sampledLevel = in.integer();
        sampledFlags = in.small();
        published.restore(in);
    }
}
