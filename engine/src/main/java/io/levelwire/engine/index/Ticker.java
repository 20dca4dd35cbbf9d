package io.levelwire.engine.index;

import io.levelwire.codecs.sbe.IndexCloseEncoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.live.LiveLevel;
import io.levelwire.engine.output.Outputs;
import io.levelwire.engine.output.Reading;
import io.levelwire.engine.state.StateIn;
import io.levelwire.engine.state.StateOut;
import io.levelwire.engine.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An index's voice on the wire: it rounds each level, gives it its status, and remembers what it last said. */
final class Ticker implements LiveLevel, Runnable {
    final long key;

    /** What was last published. */
    final Reading published;

    private final Precision precision;
    private final boolean publishesChanges;
    private final Clock clock;
    private final Outputs outputs;

    /** The indices that are derived from this one. */
    private List<Ticker> followers = List.of();

    /** From the day's start until its official close; then the close stands in. */
    private @Nullable LiveLevel live;

    /** When publishing begins, from the day's start until trading ends; else never. */
    private long openNs = Clock.NEVER;

    private double closeValue;
    private long closeLevel = Reading.NONE;
    private boolean dayHasLevels;
    private boolean held;

    // What a change is measured against. Before the open it moves without being published.
    private long seenLevel;
    private int seenFlags;

    Ticker(IndexTerms terms, Clock clock, Outputs outputs) {

        this.clock = clock;
        this.outputs = outputs;
        precision = terms.precision();
        publishesChanges = terms.cadence().onChange();
        key = Symbols.key(terms.id());
        published = new Reading(key, precision.decimals());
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

    boolean isHeld() {
        return held;
    }

    /** Returns what must run whenever the live level may have changed, or null if nothing need. */
    @Nullable
    Runnable watcher() {
        return isWatched() ? this : null;
    }

    @Override
    public void run() {
        onChange();
    }

    void lead(Ticker follower) {
        followers = followers.isEmpty() ? new ArrayList<>() : followers;
        followers.add(follower);
    }

    /** Reads the level from a newly built board, or from the close for null. */
    void follow(@Nullable LiveLevel newLive) {
        live = newLive;
    }

    /** Publishes this level and those derived from it, where they publish changes and have changed. */
    void onChange() {
        if (publishesChanges && openNs != Clock.NEVER) {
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

    void startDay(TradingDay day) {
        openNs = day.openNs();
        dayHasLevels = false;
        look();
        followers.forEach(Ticker::onChange);
    }

    void publishPoint() {
        if (openNs != Clock.NEVER) {
            look();
            publish(Trigger.POINT);
        }
    }

    /** Publishes a point that lies a moment back, from what was to be seen then. */
    void publishPoint(long timeNs, long scaled, int flags, int tradedShare) {
        if (openNs != Clock.NEVER) {
            see(scaled, flags);
            publish(Trigger.POINT, timeNs, tradedShare);
        }
    }

    boolean publishesChanges() {
        return publishesChanges;
    }

    /** Returns the rounded level, or {@link Reading#NONE} if that does not fit the wire. */
    long scaled() {
        return precision.scaled(Math.max(value(), 0));
    }

    /** Starts or ends a hold, and says so at once, here and in every derived index, without waiting for a point. */
    void hold(boolean on) {
        held = on;
        announce(Trigger.STATUS);
    }

    /** Trading has ended. If there was any, the last live level goes out as the preliminary close. */
    void stopTrading(LocalDate date, boolean wasLive) {
        if (openNs != Clock.NEVER && wasLive) {
            look();
            publishClose(
                    date, isRepeating() ? published.level() : seenLevel, Status.PRELIMINARY_CLOSE, seenFlags, null);
        }
        openNs = Clock.NEVER;
    }

    /** The market has shut in mid-day, so the last close stands again. */
    void abandonDay(Settlement lastClose) {
        boolean hadLevels = dayHasLevels;
        openNs = Clock.NEVER;
        live = null;
        dayHasLevels = false;
        if (hadLevels) {
            publishClose(lastClose.date(), closeLevel, Status.CLOSE, lastClose.flags(), lastClose);
        }
    }

    void close(Settlement close) {
        long level = precision.scaled(close.level());
        publishClose(close.date(), level, close.isHeld() ? Status.HELD : Status.CLOSE, close.flags(), close);
        closeValue = Arithmetic.toDouble(close.level());
        closeLevel = level;
        dayHasLevels &= openNs != Clock.NEVER;
    }

    /** Publishes corrections, oldest first. Only one of the level that was last published takes its place. */
    void correct(List<RestatedClose> closes, Settlement latest) {
        closeValue = Arithmetic.toDouble(latest.level());
        closeLevel = precision.scaled(latest.level());
        boolean showsClose =
                !dayHasLevels && published.status() != Status.PRELIMINARY_CLOSE && published.status() != Status.ENDED;
        for (RestatedClose restated : closes) {
            Settlement close = restated.close();
            long level = precision.scaled(close.level());
            boolean current = showsClose && close.date().equals(latest.date());
            Reading reading = current ? published : new Reading(key, precision.decimals());
            if (!current) {
                published.correctPreviousClose(restated.replaces(), level);
            }
            reading.set(clock.nowNs(), level, Status.CORRECTED, close.flags(), reading.tradedShare());
            send(reading, close.date(), close, restated.replaces());
        }
    }

    void end(LocalDate date, @Nullable Settlement lastClose) {
        openNs = Clock.NEVER;
        live = null;
        held = false;
        publishClose(date, closeLevel, Status.ENDED, 0, lastClose);
    }

    void announce(Trigger trigger) {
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
        return publishesChanges || followers.stream().anyMatch(Ticker::isWatched);
    }

    private void look() {
        see(scaled(), flags());
    }

    private void see(long scaled, int flags) {
        seenFlags = flags | (scaled == Reading.NONE ? Flags.OUT_OF_RANGE : 0);
        seenLevel = (seenFlags & Flags.HELD) != 0 ? Reading.NONE : scaled;
    }

    private boolean isRepeating() {
        return seenLevel == Reading.NONE;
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

    private void publishClose(LocalDate date, long level, Status status, int flags, @Nullable Settlement close) {
        if (!dayHasLevels) {
            published.startDay(closeLevel);
        }
        published.set(clock.nowNs(), level, status, flags, tradedShare());
        send(published, date, close, Reading.NONE);
    }

    private void send(Reading reading, LocalDate date, @Nullable Settlement close, long replaces) {
        IndexCloseEncoder out = outputs.begin(new IndexCloseEncoder()).date(Fields.epochDay(date));
        reading.put(out.replaces(replaces).superseded(Fields.flag(reading != published)));
        Decimals.put(out.unrounded(), close == null ? null : close.level());
        Decimals.put(out.divisor(), close == null ? null : close.divisor());
        outputs.send(out);
    }

    void save(StateOut out) {
        out.integer(openNs)
                .real(closeValue)
                .integer(closeLevel)
                .flag(dayHasLevels)
                .flag(held)
                .integer(seenLevel)
                .integer(seenFlags);
        published.save(out);
    }

    void restore(StateIn in) {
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
