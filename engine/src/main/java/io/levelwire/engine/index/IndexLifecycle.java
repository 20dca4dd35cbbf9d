package io.levelwire.engine.index;

import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.AlarmKind;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.definition.DatedTerms;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.pricing.LiveLevel;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The order of events in an index's day, as its {@link TradingSession} calls for them.
 *
 * <p>Each calculation day is prepared, built on the intraday state, followed tick by tick, and closed once its closing
 * prices are in or the cut-off has passed. If a step is refused, the index ends and says so; the others carry on.
 */
final class IndexLifecycle {
    private IndexLifecycle() {}

    static void prepareDay(Index index, TradingDay day) {
        try {
            if (index.dueDay != null && !index.dueDay.isAfter(day.date())) {
                index.preparedDay = day.date();
                takeDueChange(index, day.date());
                index.prepare(day);
            }
        } catch (RefusalException refused) {
            fail(index, refused, day.date());
        }
    }

    private static void takeDueChange(Index index, LocalDate day) {
        for (DatedTerms change : index.terms.changes()) {
            if (!change.from().isAfter(day)
                    && (index.termsDay == null || change.from().isAfter(index.termsDay))) {
                index.takeTerms(day);
                Objects.requireNonNull(index.session).registry.announce(index);
                return;
            }
        }
    }

    /** Builds an index on an intraday state if it has prepared that day, and returns its live level if it has one. */
    static @Nullable LiveLevel build(Index index, IntradayState intraday) {
        boolean prepared = intraday.day().date().equals(index.preparedDay);
        return prepared ? index.build(intraday, index.publisher.levelListener()) : null;
    }

    /** Makes an index publish a level that was built on an intraday state, or for null stand at its last close. */
    static void follow(Index index, IntradayState intraday, @Nullable LiveLevel live) {
        index.liveState = live == null ? null : intraday;
        index.publisher.readFrom(live);
    }

    /** Gives an index the state that its past has left, and publishes the last close of that past. */
    static void launch(Index index, byte[] state) {
        IndexStates.restoreLaunchState(index, state);
        OfficialClose close = index.lastClose;
        if (close != null) {
            index.publisher.close(close);
            try {
                index.afterLaunch(close, requireNonNull(index.dueDay));
            } catch (RefusalException refused) {
                fail(index, refused, close.date());
            }
        }
    }

    /** Applies late inputs, and tells whether that changed anything. */
    static boolean amend(Index index) {
        LocalDate dueDay = index.dueDay;
        if (dueDay == null || index.lastClose == null) {
            return false;
        }
        try {
            return index.amend(index.lastClose, dueDay);
        } catch (RefusalException refused) {
            fail(index, refused, dueDay);
            return true;
        }
    }

    /** Skips a day on which the market has closed at short notice. */
    static void skip(Index index, LocalDate day) {
        if (day.equals(index.preparedDay) && index.lastClose != null) {
            index.preparedDay = null;
            index.publisher.abandonDay(index.lastClose);
        }
        if (day.equals(index.dueDay)) {
            advanceDueDay(index, day);
        }
    }

    /** Closes each day that is ready, and tells whether none is left of those whose trading has ended. */
    static boolean closeThrough(Index index, LocalDate closedDay, LocalDate cutOffDay, boolean wasLive) {
        for (LocalDate day = index.dueDay; day != null && !day.isAfter(closedDay); day = index.dueDay) {
            try {
                if (index.mustWait(day) || (day.isAfter(cutOffDay) && !index.hasClosingInputs(day))) {
                    return false;
                }
                OfficialClose close = index.calculateClose(day);
                publishClose(index, close, wasLive);
                afterClose(index, close);
            } catch (RefusalException refused) {
                fail(index, refused, day);
            }
        }
        return true;
    }

    private static void publishClose(Index index, OfficialClose close, boolean wasLive) {
        require(index.terms.precision().fits(close.level()), "the level has too many digits at its decimals");
        index.lastClose = close;
        if (index.isHeld()) {
            index.hold(false, "the official close is out");
        }
        index.publisher.close(close);
        if (index.closeListener != null) {
            index.closeListener.onClose(index.closeBreakdown(LevelBreakdown.Stage.CLOSE, close));
        }
        if (close.date().equals(index.preparedDay)) {
            index.preparedDay = null;
            index.liveState = null;
            index.publisher.readFrom(null);
        }
        index.publisher.onLevelChange();
        if (wasLive && close.flags() != 0) {
            String text = "the close of " + close.date() + " is flagged " + Flags.describe(close.flags());
            if (index.context.outputs().version().has(RuleChange.MISSING_PRICES_ARE_NAMED)) {
                List<String> causes = index.describeOldInputs(close.date());
                text += causes.isEmpty() ? "" : ": " + String.join("; ", causes);
            }
            index.context.outputs().alarm(AlarmKind.CLOSE_ON_OLD_INPUTS, index.terms.id(), text);
        }
    }

    /** Passes the close to derived indices, and gets ready for the next day. */
    private static void afterClose(Index index, OfficialClose close) {
        boolean needsValues = index.dependents.stream().anyMatch(UnderlyingListener::needsValues);
        Map<String, BigDecimal> values = needsValues ? index.closingValues(close.date()) : Map.of();
        index.dependents.forEach(dependent -> dependent.onUnderlyingClose(close, values));
        advanceDueDay(index, close.date());
        if (index.dueDay != null) {
            index.afterClose(close, index.dueDay);
        }
        if (index.closeListener != null && index.dueDay != null) {
            index.closeListener.afterClose(index.closeBreakdown(LevelBreakdown.Stage.OVERNIGHT, close));
        }
    }

    private static void advanceDueDay(Index index, LocalDate day) {
        TradingCalendar calendar = index.calendar();
        index.dueDay = calendar.next(day);
        if (index.dueDay == null) {
            String text = "calendar " + calendar.name() + " ends on " + calendar.last();
            fail(
                    index,
                    new RefusalException(RefusalReason.OUTSIDE_CALENDAR, text),
                    calendar.last().plusDays(1));
        }
    }

    private static void fail(Index index, RefusalException refused, LocalDate day) {
        index.report(refused, day);
        index.end(day);
    }
}
