package io.levelwire.engine.index;

import static io.levelwire.engine.input.Refused.require;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.live.Board;
import io.levelwire.engine.live.LiveLevel;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One index, from day to day. A type supplies the arithmetic; this class supplies the order of events.
 *
 * <p>Each calculation day is {@linkplain #open opened}, followed tick by tick, and {@linkplain #settle settled} once its
 * closing prices are in or can no longer be waited for. The base date is only settled. If either step is {@link
 * Refused}, the index ends and says so; the others carry on.
 */
public abstract class Index {
    protected final IndexTerms terms;
    protected final Market market;
    protected final TradingCalendar calendar;

    /** The sequence number of the input that defined it. */
    private final long definedBy;

    final Ticker ticker;
    private final List<Dependent> dependents = new ArrayList<>(0);
    private @Nullable LocalDate dueDay;
    private @Nullable Settlement lastClose;

    protected Index(IndexTerms terms, Market market) {
        this.terms = terms;
        this.market = market;
        calendar = market.calendars().calendar(terms.hours().calendar());
        if (!calendar.isBusinessDay(terms.baseDate())) {
            throw new Refused(
                    RefusalReason.INCONSISTENT,
                    "base_date " + terms.baseDate() + " is not a business day of " + calendar.name());
        }
        definedBy = market.outputs().input();
        dueDay = terms.baseDate();
        ticker = new Ticker(terms, market.clock(), market.outputs());
    }

    /**
     * Builds the day's live level from carried prices.
     *
     * @param watcher to be told of every change, or null if nobody needs that
     */
    protected abstract LiveLevel open(Board board, @Nullable Runnable watcher);

    /** Tells whether the day's close has all that it would wait for. */
    protected abstract boolean hasClosingInputs(LocalDate day);

    /** Calculates the day's official close. */
    protected abstract Settlement settle(LocalDate day);

    /** Prepares the next calculation day, once the close is published. */
    protected abstract void afterClose(Settlement close, LocalDate nextDay);

    /** Sees the base date start. It has no level yet, but its close may need the day's ticks. */
    protected void openBaseDate(Board board) {}

    /** Tells whether the day's close cannot be calculated yet, even past the cut-off. */
    protected boolean mustWait(LocalDate day) {
        return false;
    }

    /** Returns each member's value in the close just settled, by symbol; nothing for a type without members. */
    protected Map<String, BigDecimal> closingValues(LocalDate day) {
        return Map.of();
    }

    public final IndexTerms terms() {
        return terms;
    }

    /** Returns its key on the wire. */
    public final long key() {
        return ticker.key;
    }

    /** Returns the latest official close, if there has been one. */
    public final @Nullable Settlement lastClose() {
        return lastClose;
    }

    /** Returns the day whose close comes next, or null once the index has ended. */
    public final @Nullable LocalDate dueDay() {
        return dueDay;
    }

    /** Returns the level as it stands: live during the day, and the close after it. */
    public final LiveLevel level() {
        return ticker;
    }

    /** Makes this index hear another's closes, and publish when that one's level changes. */
    protected final void dependOn(Index underlying, Dependent self) {
        underlying.dependents.add(self);
        underlying.ticker.lead(ticker);
    }

    /** Says that something other than a tick may have changed the live level. */
    protected final void levelMoved() {
        ticker.onChange();
    }

    /** Publishes a refusal that does not stop the index. */
    protected final void report(Refused refused, LocalDate day) {
        market.outputs().refuse(refused.in(terms.id()).about(definedBy), day);
    }

    /** Ends the index for good. */
    protected final void end(LocalDate day) {
        dueDay = null;
        ticker.end(day, lastClose);
    }

    final void fail(Refused refused, LocalDate day) {
        report(refused, day);
        end(day);
    }

    final void startDay(Board board) {
        try {
            if (dueDay != null && lastClose != null) {
                ticker.startDay(board.day(), open(board, ticker.watcher()));
            } else if (board.day().date().equals(dueDay)) {
                openBaseDate(board);
            }
        } catch (Refused refused) {
            fail(refused, board.day().date());
        }
    }

    /** Settles each day that is ready, and tells whether none is left of those whose trading has ended. */
    final boolean settleThrough(LocalDate closedDay, LocalDate cutOffDay) {
        for (LocalDate day = dueDay; day != null && !day.isAfter(closedDay); day = dueDay) {
            try {
                if (mustWait(day) || (day.isAfter(cutOffDay) && !hasClosingInputs(day))) {
                    return false;
                }
                close(day);
            } catch (Refused refused) {
                fail(refused, day);
            }
        }
        return true;
    }

    private void close(LocalDate day) {
        Settlement close = settle(day);
        require(terms.precision().fits(close.level()), "the level has too many digits at its decimals");
        lastClose = close;
        ticker.close(close);
        Map<String, BigDecimal> values =
                dependents.stream().anyMatch(Dependent::needsValues) ? closingValues(day) : Map.of();
        dependents.forEach(dependent -> dependent.onUnderlyingClose(close, values));
        LocalDate next = calendar.next(day);
        if (next == null) {
            String text = "calendar " + calendar.name() + " ends on " + calendar.last();
            fail(
                    new Refused(RefusalReason.OUTSIDE_CALENDAR, text),
                    calendar.last().plusDays(1));
        } else {
            dueDay = next;
            afterClose(close, next);
        }
    }
}
