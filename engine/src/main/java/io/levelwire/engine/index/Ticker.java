package io.levelwire.engine.index;

import io.levelwire.codecs.sbe.DirectoryEncoder;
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
import io.levelwire.engine.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An index's voice on the wire: it rounds each level, gives it its status, and remembers what it last said. */
final class Ticker implements LiveLevel {
    final long key;
    private final IndexTerms terms;
    private final Precision precision;
    private final Clock clock;
    private final Outputs outputs;

    /** The day in progress, from its start until trading ends. */
    private @Nullable TradingDay day;

    /** From the day's start until its official close; then the close stands in. */
    private @Nullable LiveLevel live;

    private double closeValue;

    /** The indices that are derived from this one. */
    private final List<Ticker> followers = new ArrayList<>(0);

    // What a change is measured against. Before the open it moves without being published.
    private long seenLevel;
    private int seenFlags;

    private long publishedLevel = Precision.NO_LEVEL;
    private long publishedNs;
    private Status publishedStatus = Status.NULL_VAL;
    private int publishedFlags;

    Ticker(IndexTerms terms, Clock clock, Outputs outputs) {
        this.terms = terms;
        this.clock = clock;
        this.outputs = outputs;
        precision = terms.precision();
        key = Symbols.key(terms.id());
    }

    @Override
    public double value() {
        return live == null ? closeValue : live.value();
    }

    @Override
    public int flags() {
        return live == null ? Flags.CARRIED : live.flags() | (live.value() > 0 ? 0 : Flags.OUT_OF_RANGE);
    }

    /** Returns what must run whenever the live level may have changed, or null if nothing need. */
    @Nullable
    Runnable watcher() {
        return isWatched() ? this::onChange : null;
    }

    void lead(Ticker follower) {
        followers.add(follower);
    }

    /** Publishes this level and those derived from it, where they publish changes and have changed. */
    void onChange() {
        if (terms.cadence().onChange()) {
            publishIfChanged();
        }
        for (int i = 0; i < followers.size(); i++) {
            followers.get(i).onChange();
        }
    }

    void startDay(TradingDay day, LiveLevel live) {
        this.day = day;
        this.live = live;
        look();
        followers.forEach(Ticker::onChange);
    }

    void publishPoint() {
        if (day != null) {
            look();
            publish(Trigger.POINT);
        }
    }

    /** Trading has ended. If there was any, the last live level goes out as the preliminary close. */
    void stopTrading(boolean wasLive) {
        TradingDay ended = day;
        day = null;
        if (ended != null && wasLive) {
            look();
            long level = seenLevel == Precision.NO_LEVEL ? publishedLevel : seenLevel;
            publishClose(ended.date(), level, Status.PRELIMINARY_CLOSE, seenFlags, null);
        }
    }

    void close(Settlement close) {
        live = null;
        closeValue = Arithmetic.toDouble(close.level());
        publishClose(
                close.date(),
                precision.scaled(close.level()),
                close.isHeld() ? Status.HELD : Status.CLOSE,
                close.flags(),
                close);
        followers.forEach(Ticker::onChange);
    }

    void end(LocalDate date, @Nullable Settlement lastClose) {
        day = null;
        live = null;
        long level = lastClose == null ? Precision.NO_LEVEL : precision.scaled(lastClose.level());
        publishClose(date, level, Status.ENDED, 0, lastClose);
    }

    void describe(DirectoryEncoder.EntriesEncoder entry) {
        entry.index(key)
                .time(publishedNs)
                .level(publishedLevel)
                .decimals((short) precision.decimals())
                .status(publishedStatus);
        Outputs.put(entry.flags(), publishedFlags);
    }

    private boolean isWatched() {
        return terms.cadence().onChange() || followers.stream().anyMatch(Ticker::isWatched);
    }

    private void publishIfChanged() {
        TradingDay today = day;
        if (today == null) {
            return;
        }
        long levelBefore = seenLevel;
        int flagsBefore = seenFlags;
        look();
        if (clock.nowNs() >= today.openNs() && (seenLevel != levelBefore || seenFlags != flagsBefore)) {
            publish(seenLevel != levelBefore ? Trigger.CHANGE : Trigger.STATUS);
        }
    }

    private void look() {
        seenLevel = precision.scaled(Math.max(value(), 0));
        seenFlags = flags() | (seenLevel == Precision.NO_LEVEL ? Flags.OUT_OF_RANGE : 0);
    }

    private void publish(Trigger trigger) {
        if (seenLevel == Precision.NO_LEVEL) {
            remember(publishedLevel, Status.HELD, seenFlags);
        } else {
            remember(seenLevel, seenFlags == 0 ? Status.LIVE : Status.INDICATIVE, seenFlags);
        }
        outputs.level(trigger, key, publishedLevel, precision.decimals(), publishedStatus, publishedFlags);
    }

    private void publishClose(LocalDate date, long level, Status status, int flags, @Nullable Settlement close) {
        remember(level, status, flags);
        IndexCloseEncoder out = outputs.begin(new IndexCloseEncoder());
        out.index(key)
                .date(Fields.epochDay(date))
                .level(level)
                .decimals((short) precision.decimals())
                .status(status);
        Outputs.put(out.flags(), flags);
        Decimals.put(out.unrounded(), close == null ? null : close.level());
        Decimals.put(out.divisor(), close == null ? null : close.divisor());
        outputs.send(out);
    }

    private void remember(long level, Status status, int flags) {
        publishedLevel = level;
        publishedStatus = status;
        publishedFlags = flags;
        publishedNs = clock.nowNs();
    }
}
