package io.levelwire.engine.dissemination;

import io.levelwire.codecs.sbe.IndexCloseEncoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.definition.LevelPrecision;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.output.PublishedLevel;
import io.levelwire.engine.pricing.LiveLevel;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An index's voice on the wire: it rounds each level, gives it its status, and remembers what it last said. */
public final class LevelPublisher implements LiveLevel, Runnable {
    public final long key;

    /** What was last published. */
    public final PublishedLevel published;

    private final LevelPrecision precision;
    private final boolean publishesChanges;
    private final EngineClock clock;
    private final OutputWriter outputs;

    /** The indices that are derived from this one. */
    private List<LevelPublisher> followers = List.of();

    /** From the day's start until its official close; then the close stands in. */
    private @Nullable LiveLevel live;

    /** When publishing begins, from the day's start until trading ends; else never. */
    private long openNs = EngineClock.NEVER;

    private double closeValue;
    private long closeLevel = PublishedLevel.NONE;
    private boolean dayHasLevels;
    private boolean held;

    // What a change is measured against. Before the open it moves without being published.
    private long seenLevel;
    private int seenFlags;

    public LevelPublisher(IndexTerms terms, EngineClock clock, OutputWriter outputs) {

        this.clock = clock;
        this.outputs = outputs;
        precision = terms.precision();
        publishesChanges = terms.cadence().onChange();
        key = Symbols.key(terms.id());
        published = new PublishedLevel(key, precision.decimals());
    }

    @Override
    public double value() {
        return live == null ? closeValue : live.value();
    }

    @Override
    public int flags() {
        return (held ? Flags.HELD : 0)
                | (live == null ? Flags.CARRIED : live.flags() | (live.value() > 0 ? 0 : Flags.OUT_OF_RANGE));
    }

    @Override
    public int tradedShare() {
        return live == null ? 0 : live.tradedShare();
    }

    public boolean isHeld() {
        return held;
    }

    /** Returns what must run whenever the live level may have changed, or null if nothing need. */
    public @Nullable Runnable watcher() {
        return isWatched() ? this : null;
    }

    @Override
    public void run() {
        onChange();
    }

    public void lead(LevelPublisher follower) {
        followers = followers.isEmpty() ? new ArrayList<>() : followers;
        followers.add(follower);
    }

    /** Reads the level from a newly built board, or from the close for null. */
    public void follow(@Nullable LiveLevel newLive) {
        live = newLive;
    }

    /** Publishes this level and those derived from it, where they publish changes and have changed. */
    public void onChange() {
        if (publishesChanges && openNs != EngineClock.NEVER) {
            long levelBefore = seenLevel;
            int flagsBefore = seenFlags;
            look();
            if (clock.nowNs() >= openNs && (seenLevel != levelBefore || seenFlags != flagsBefore)) {
                publish(seenLevel != levelBefore ? Trigger.CHANGE : Trigger.STATUS);
            }
        }
        for (int i = 0; i < followers.size(); i++) {
            followers.get(i).onChange();
        }
    }

    public void startDay(TradingDay day) {
        openNs = day.openNs();
        dayHasLevels = false;
        look();
        followers.forEach(LevelPublisher::onChange);
    }

    void publishPoint() {
        if (openNs != EngineClock.NEVER) {
            look();
            publish(Trigger.POINT);
        }
    }

    /** Publishes a point that lies a moment back, from what was to be seen then. */
    void publishPoint(long timeNs, long scaled, int flags, int tradedShare) {
        if (openNs != EngineClock.NEVER) {
            see(scaled, flags);
            publish(Trigger.POINT, timeNs, tradedShare);
        }
    }

    boolean publishesChanges() {
        return publishesChanges;
    }

    /** Returns the rounded level, or {@link PublishedLevel#NONE} if that does not fit the wire. */
    long scaled() {
        return precision.scaled(Math.max(value(), 0));
    }

    /** Starts or ends a hold, and says so at once, here and in every derived index, without waiting for a point. */
    public void hold(boolean on) {
        held = on;
        announce(Trigger.STATUS);
    }

    /** Trading has ended. If there was any, the last live level goes out as the preliminary close. */
    public void stopTrading(LocalDate date, boolean wasLive) {
        if (openNs != EngineClock.NEVER && wasLive) {
            look();
            publishClose(
                    date, isRepeating() ? published.level() : seenLevel, Status.PRELIMINARY_CLOSE, seenFlags, null);
        }
        openNs = EngineClock.NEVER;
    }

    /** The market has shut in mid-day, so the last close stands again. */
    public void abandonDay(OfficialClose lastClose) {
        boolean hadLevels = dayHasLevels;
        openNs = EngineClock.NEVER;
        live = null;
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
        closeValue = DecimalMath.toDouble(latest.level());
        closeLevel = precision.scaled(latest.level());
        boolean showsClose =
                !dayHasLevels && published.status() != Status.PRELIMINARY_CLOSE && published.status() != Status.ENDED;
        for (RestatedClose restated : closes) {
            OfficialClose close = restated.close();
            long level = precision.scaled(close.level());
            boolean current = showsClose && close.date().equals(latest.date());
            PublishedLevel reading = current ? published : new PublishedLevel(key, precision.decimals());
            if (!current) {
                published.correctPreviousClose(restated.replaces(), level);
            }
            reading.set(clock.nowNs(), level, Status.CORRECTED, close.flags(), reading.tradedShare());
            send(reading, close.date(), close, restated.replaces());
        }
    }

    public void end(LocalDate date, @Nullable OfficialClose lastClose) {
        openNs = EngineClock.NEVER;
        live = null;
        held = false;
        publishClose(date, closeLevel, Status.ENDED, 0, lastClose);
    }

    public void announce(Trigger trigger) {
        if (clock.nowNs() >= openNs) {
            look();
            if (trigger == Trigger.STATUS || seenLevel != published.level()) {
                publish(trigger);
            }
        } else {
            published.setFlags((published.flags() & ~Flags.HELD) | (flags() & Flags.HELD));
        }
        followers.forEach(follower -> follower.announce(trigger));
    }

    private boolean isWatched() {
        return publishesChanges || followers.stream().anyMatch(LevelPublisher::isWatched);
    }

    private void look() {
        see(scaled(), flags());
    }

    private void see(long scaled, int flags) {
        seenFlags = flags | (scaled == PublishedLevel.NONE ? Flags.OUT_OF_RANGE : 0);
        seenLevel = (seenFlags & Flags.HELD) != 0 ? PublishedLevel.NONE : scaled;
    }

    private boolean isRepeating() {
        return seenLevel == PublishedLevel.NONE;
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
            published.set(timeNs, published.level(), Status.HELD, seenFlags, tradedShare);
        } else {
            published.set(timeNs, seenLevel, seenFlags == 0 ? Status.LIVE : Status.INDICATIVE, seenFlags, tradedShare);
            published.extendRange();
        }
        outputs.level(trigger, published);
    }

    private void publishClose(LocalDate date, long level, Status status, int flags, @Nullable OfficialClose close) {
        if (!dayHasLevels) {
            published.startDay(closeLevel);
        }
        published.set(clock.nowNs(), level, status, flags, tradedShare());
        send(published, date, close, PublishedLevel.NONE);
    }

    private void send(PublishedLevel reading, LocalDate date, @Nullable OfficialClose close, long replaces) {
        IndexCloseEncoder out = outputs.begin(new IndexCloseEncoder()).date(InputFields.epochDay(date));
        reading.put(out.replaces(replaces).superseded(InputFields.flag(reading != published)));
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
                .integer(seenLevel)
                .integer(seenFlags);
        published.save(out);
    }

    public void restore(StateReader in) {
        openNs = in.integer();
        closeValue = in.real();
        closeLevel = in.integer();
        dayHasLevels = in.flag();
        held = in.flag();
        seenLevel = in.integer();
        seenFlags = in.small();
        published.restore(in);
    }
}
