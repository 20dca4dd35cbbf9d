package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.Arithmetic.minus;
import static io.levelwire.engine.decimal.Arithmetic.plus;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.LeverageEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.index.Dependent;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.Makeup;
import io.levelwire.engine.index.Market;
import io.levelwire.engine.index.Settlement;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.live.Board;
import io.levelwire.engine.live.LiveFx;
import io.levelwire.engine.live.LiveLevel;
import io.levelwire.engine.price.Close;
import io.levelwire.engine.price.Observation;
import io.levelwire.engine.state.StateIn;
import io.levelwire.engine.state.StateOut;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Formula} on an underlying index. It closes after its underlying, and ends when that does. */
final class DerivedIndex extends Index implements Dependent {
    private record Heard(Settlement close, Map<String, BigDecimal> values) {}

    private final Index underlying;
    private final Lookup lookup;
    private final Formula formula;

    /** The underlying's closes not yet passed to the formula. The underlying may be a day ahead, or years older. */
    private final Deque<Heard> unseen = new ArrayDeque<>();

    private @Nullable Settlement underlyingClose;
    private @Nullable Mark mark;

    /** The payoff that priced the latest close. */
    private @Nullable Payoff closing;

    // The payoff of the day in progress, from its start until its close.
    private @Nullable Payoff payoff;
    private @Nullable LivePayoff live;
    private LocalDate liveDay = LocalDate.MIN;

    DerivedIndex(DerivedDefinition definition, Market market, Index underlying) {
        super(definition, market);
        this.underlying = underlying;
        lookup = new Lookup(market.calendars(), terms.hours().calendar(), market.instruments());
        formula = definition.formula(lookup);
        if (formula.needsValues() && underlying instanceof DerivedIndex) {
            throw new Refused(
                    RefusalReason.INCONSISTENT,
                    "its underlying has no prices of its own: derive that one from this instead");
        }
        underlyingClose = underlying.lastClose();
        formula.interest()
                .ifPresent(
                        interest -> market.instruments().get(interest.symbol()).onClose(this::onRate));
        dependOn(underlying, this);
    }

    @Override
    public boolean needsValues() {
        return formula.needsValues();
    }

    @Override
    public void onUnderlyingClose(Settlement close, Map<String, BigDecimal> values) {
        if (dueDay() != null) {
            unseen.add(new Heard(close, values));
        }
    }

    @Override
    protected void prepare(TradingDay day) {
        liveDay = day.date();
        live = null;
        payoff = null;
        if (mark != null) {
            restate(mark);
        }
    }

    @Override
    protected @Nullable LiveLevel build(Board board, @Nullable Runnable watcher) {
        if (payoff == null || mark == null) {
            return null;
        }
        long maxAgeNs = terms.cadence().maxAgeNs();
        LiveFx spot =
                formula.spot().map(conversion -> board.fx(conversion, maxAgeNs)).orElse(null);
        LiveFx forward =
                formula.forward().map(symbol -> board.rate(symbol, maxAgeNs)).orElse(null);
        if (watcher != null) {
            Stream.of(spot, forward).filter(Objects::nonNull).forEach(rate -> rate.watch(watcher));
        }
        live = new LivePayoff(underlying.level(), spot, forward);
        live.set(payoff, mark);
        return live;
    }

    @Override
    protected boolean mustWait(LocalDate day) {
        LocalDate due = underlying.dueDay();
        return due != null && !due.isAfter(day);
    }

    @Override
    protected boolean hasClosingInputs(LocalDate day) {
        catchUp(day);
        return formula.hasInputs(day)
                && formula.spot().stream().allMatch(conversion -> conversion.isFixed(day, market.instruments()))
                && formula.forward().stream()
                        .allMatch(symbol -> market.instruments().get(symbol).hasClose(day))
                && (mark == null || formula.interest().stream().allMatch(interest -> interest.isIn(day, lookup)));
    }

    @Override
    protected Settlement settle(LocalDate day) {
        catchUp(day);
        Settlement under = underlyingClose;
        if (under == null
                || (underlying.dueDay() == null
                        && unseen.isEmpty()
                        && under.date().isBefore(day))) {
            throw new Refused(
                    RefusalReason.NO_PRICE,
                    "its underlying " + underlying.terms().id() + " has ended");
        }
        Close spot = formula.spot()
                .map(conversion -> conversion.required(day, market.instruments()))
                .orElse(new Close(day, BigDecimal.ONE));
        Close forward = forward(day, spot);
        int flags = under.flags()
                | (Stream.of(under.date(), spot.date(), forward.date()).allMatch(day::equals) ? 0 : Flags.CARRIED);
        BigDecimal level = terms.requiredBaseLevel();
        if (mark != null) {
            formula.interest().ifPresent(interest -> interest.requireAny(day, lookup));
            closing = formula.payoff(mark, day);
            level = closing.at(under.level(), spot.price(), forward.price());
            flags |= closing.flags();
        }
        mark = new Mark(day, level, under.level(), spot.price(), forward.price());
        formula.closed(mark);
        if (payoff != null && liveDay.isAfter(day)) {
            // In a time zone ahead of its underlying's, the next day has already started.
            restate(mark);
        } else {
            payoff = null;
            live = null;
        }
        return new Settlement(day, level, null, flags);
    }

    @Override
    protected void afterClose(Settlement close, LocalDate nextDay) {
        if (underlying.dueDay() == null && unseen.isEmpty()) {
            end(close.date());
        }
    }

    /** A missing forward keeps its last forward points (forward less spot), which move far less than the rate. */
    private Close forward(LocalDate day, Close spot) {
        if (formula.forward().isEmpty()) {
            return spot;
        }
        Close fixed = market.instruments().get(formula.forward().get()).closeOnOrBefore(day);
        if (fixed != null && fixed.date().equals(day)) {
            return fixed;
        }
        return new Close(
                LocalDate.MIN, mark == null ? spot.price() : plus(spot.price(), minus(mark.forward(), mark.spot())));
    }

    private void catchUp(LocalDate day) {
        while (!unseen.isEmpty() && !unseen.element().close().date().isAfter(day)) {
            Heard pending = unseen.remove();
            underlyingClose = pending.close();
            formula.observe(pending.close(), pending.values());
        }
    }

    /** Recalculates the payoff of the day in progress, and publishes its exposure if that has changed. */
    private void restate(Mark previous) {
        Payoff before = payoff;
        Payoff now = formula.payoff(previous, liveDay);
        payoff = now;
        if (live != null) {
            live.set(now, previous);
        }
        if (now.exposure() != null
                && (before == null
                        || before.exposure() == null
                        || before.exposure().compareTo(now.exposure()) != 0)) {
            publish(now.exposure());
        }
    }

    private void publish(BigDecimal exposure) {
        LeverageEncoder out =
                market.outputs().begin(new LeverageEncoder()).index(key()).date(Fields.epochDay(liveDay));
        Decimals.put(out.exposure(), exposure);
        market.outputs().send(out);
    }

    /** Applies a new interest rate at once: a rate is often published hours into the day that it accrues for. */
    private void onRate() {
        if (payoff != null && mark != null && dueDay() != null) {
            try {
                restate(mark);
                levelMoved();
            } catch (Refused refused) {
                report(refused, liveDay);
            }
        }
    }

    @Override
    protected void afterCorrection(Settlement close, LocalDate nextDay) {
        if (payoff != null && payoff.exposure() != null) {
            publish(payoff.exposure());
        }
    }

    @Override
    protected Makeup makeup(@Nullable Board board, Settlement close) {
        Mark last = requireNonNull(mark);
        Observation under = Observation.derived(underlying.terms().id(), last.underlying(), last.date());
        Observation spot = formula.spot()
                .map(fx -> Observation.derived(fx.pair(), last.spot(), last.date()))
                .orElse(null);
        Observation forward = formula.forward()
                .map(symbol -> Observation.derived(symbol, last.forward(), last.date()))
                .orElse(null);
        List<Makeup.Part> parts = board != null && live != null && payoff != null
                ? live.parts(payoff, under, spot, forward)
                : Objects.requireNonNullElse(closing, Payoff.NONE).parts(under, spot, forward);
        return new Makeup(Makeup.Kind.DERIVED, parts, BigDecimal.ONE, List.of(), Map.of());
    }

    @Override
    protected void saveState(StateOut out) {
        out.optional(closing, last -> last.save(out));
        out.each(unseen, pending -> pending.close().save(out.decimals(pending.values())));
        out.optional(underlyingClose, close -> close.save(out)).optional(mark, last -> last.save(out));
        formula.save(out.date(liveDay).optional(payoff, today -> today.save(out)));
    }

    @Override
    protected void restoreState(StateIn in) {
        closing = in.optional(() -> Payoff.restore(in));
        unseen.clear();
        in.each(() -> {
            Map<String, BigDecimal> values = in.decimals();
            unseen.add(new Heard(Settlement.restore(in), values));
        });
        underlyingClose = in.optional(() -> Settlement.restore(in));
        mark = in.optional(() -> Mark.restore(in));
        liveDay = in.date();
        payoff = in.optional(() -> Payoff.restore(in));
        formula.restore(in);
    }
}
