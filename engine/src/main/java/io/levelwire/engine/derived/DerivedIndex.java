package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.LeverageEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.index.AwaitedPrices;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.UnderlyingListener;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.pricing.LevelChangeListener;
import io.levelwire.engine.pricing.LiveFx;
import io.levelwire.engine.pricing.LiveLevel;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a {@link DerivedFormula} on an underlying index. It closes after its underlying, and ends when that does. */
final class DerivedIndex extends Index implements UnderlyingListener {
    private record UnderlyingClose(OfficialClose close, Map<String, BigDecimal> values) {}

    private final Index underlying;
    private final FormulaInputs inputs;
    private final DerivedFormula formula;
    private final @Nullable FxConversion fx;
    private final String forwardSymbol;
    private final @Nullable InterestRate interest;

    /** The underlying's closes not yet passed to the formula. The underlying may be a day ahead, or years older. */
    private final Deque<UnderlyingClose> pendingCloses = new ArrayDeque<>();

    private @Nullable OfficialClose underlyingClose;
    private @Nullable DerivedClose derivedClose;

    /** The payoff that priced the latest close. */
    private @Nullable Payoff closingPayoff;

    // The payoff of the day in progress, from its start until its close.
    private @Nullable Payoff payoff;
    private @Nullable LivePayoff live;
    private LocalDate liveDay = LocalDate.MIN;

    DerivedIndex(DerivedDefinition definition, EngineContext context, Index underlying) {
        super(definition, context);
        this.underlying = underlying;
        inputs = new FormulaInputs(
                context.calendars(), terms.hours().calendar(), context.instruments(), context.outputs()::version);
        formula = definition.formula(inputs);
        fx = definition.fx() == null ? null : definition.fx().conversion();
        forwardSymbol = definition.forward();
        interest = definition.rate();
        if (formula.needsValues() && underlying instanceof DerivedIndex) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT,
                    "its underlying has no prices of its own: derive that one from this instead");
        }
        underlyingClose = underlying.lastClose();
        if (interest != null) {
            context.instruments().get(interest.symbol()).onClose(this::onRate);
        }
        dependOn(underlying, this);
    }

    @Override
    public boolean needsValues() {
        return formula.needsValues();
    }

    @Override
    public void onUnderlyingClose(OfficialClose close, Map<String, BigDecimal> values) {
        OfficialClose latest = pendingCloses.isEmpty()
                ? underlyingClose
                : pendingCloses.getLast().close();
        // A launch may have brought this close already.
        if (dueDay() != null && (latest == null || close.date().isAfter(latest.date()))) {
            pendingCloses.add(new UnderlyingClose(close, values));
        }
    }

    @Override
    protected void prepare(TradingDay day) {
        liveDay = day.date();
        live = null;
        payoff = null;
        if (derivedClose != null) {
            updatePayoff(derivedClose);
        }
    }

    @Override
    protected @Nullable LiveLevel build(IntradayState intraday, @Nullable LevelChangeListener listener) {
        if (payoff == null || derivedClose == null) {
            return null;
        }
        long maxAgeNs = terms.cadence().maxAgeNs();
        LiveFx spot = fx == null ? null : intraday.fx(fx, maxAgeNs);
        LiveFx forward = forwardSymbol.isEmpty() ? null : intraday.rate(forwardSymbol, maxAgeNs);
        if (listener != null) {
            Stream.of(spot, forward).filter(Objects::nonNull).forEach(rate -> rate.addListener(listener));
        }
        live = new LivePayoff(underlying.level(), spot, forward, context);
        live.set(payoff, derivedClose);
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
                && (fx == null || fx.isFixed(day, context.instruments()))
                && (forwardSymbol.isEmpty()
                        || context.instruments().get(forwardSymbol).hasClose(day))
                && (derivedClose == null || interest == null || interest.isIn(day, inputs));
    }

    @Override
    protected void listAwaited(LocalDate day, AwaitedPrices awaited) {
        // What a formula needs can depend on the underlying's close.
        if (!mustWait(day)) {
            formula.listAwaited(day, awaited);
        }
        if (fx != null) {
            awaited.addIfMissing(day, fx, context.instruments());
        }
        if (!forwardSymbol.isEmpty()) {
            awaited.addIfMissing(day, context.instruments().get(forwardSymbol));
        }
        if (derivedClose != null && interest != null) {
            interest.listIfAwaited(day, inputs, awaited);
        }
    }

    @Override
    protected List<String> describeOldInputs(LocalDate day) {
        List<String> clauses = new ArrayList<>();
        if (underlyingClose != null
                && (underlyingClose.flags() != 0 || !underlyingClose.date().equals(day))) {
            clauses.add("it rests on the close of " + underlyingClose.date() + " of "
                    + underlying.terms().id() + (underlyingClose.flags() == 0 ? "" : ", which is flagged"));
        }
        List<String> rates = new ArrayList<>();
        if (fx != null && !fx.required(day, context.instruments()).date().equals(day)) {
            rates.add(fx.pair());
        }
        if (!forwardSymbol.isEmpty()
                && !context.instruments().get(forwardSymbol).hasClose(day)) {
            rates.add(forwardSymbol);
        }
        if (interest != null && closingPayoff != null && (closingPayoff.flags() & Flags.STALE) != 0) {
            rates.add(interest.symbol());
        }
        if (!rates.isEmpty()) {
            clauses.add("it uses an earlier day's " + String.join(", ", rates));
        }
        return clauses;
    }

    @Override
    protected double levelOn(double underlyingLevel) {
        return live == null ? level().value() : live.valueOn(underlyingLevel);
    }

    @Override
    protected OfficialClose calculateClose(LocalDate day) {
        catchUp(day);
        OfficialClose underlyingValue = underlyingClose;
        if (underlyingValue == null
                || (hasUnderlyingEnded() && underlyingValue.date().isBefore(day))) {
            throw new RefusalException(
                    RefusalReason.NO_PRICE,
                    "its underlying " + underlying.terms().id() + " has ended");
        }
        ClosingPrice spot =
                fx == null ? new ClosingPrice(day, BigDecimal.ONE) : fx.required(day, context.instruments());
        ClosingPrice forward = forward(day, spot);
        boolean allOfTheDay =
                Stream.of(underlyingValue.date(), spot.date(), forward.date()).allMatch(day::equals);
        int flags = underlyingValue.flags() | (allOfTheDay ? 0 : Flags.CARRIED);
        BigDecimal level = terms.requiredBaseLevel();
        if (derivedClose != null) {
            if (interest != null) {
                interest.requireAny(day, inputs);
            }
            closingPayoff = formula.payoff(derivedClose, day);
            level = closingPayoff.at(underlyingValue.level(), spot.price(), forward.price());
            flags |= closingPayoff.flags();
        }
        derivedClose = new DerivedClose(day, level, underlyingValue.level(), spot.price(), forward.price());
        formula.onClose(derivedClose);
        if (payoff != null && liveDay.isAfter(day)) {
            // In a time zone ahead of its underlying's, the next day has already started.
            updatePayoff(derivedClose);
        } else {
            payoff = null;
            live = null;
        }
        return new OfficialClose(day, level, null, flags);
    }

    @Override
    protected void afterClose(OfficialClose close, LocalDate nextDay) {
        if (hasUnderlyingEnded()) {
            end(close.date());
        }
    }

    private boolean hasUnderlyingEnded() {
        return underlying.dueDay() == null && pendingCloses.isEmpty();
    }

    /** A missing forward keeps its last forward points (forward less spot), which move far less than the rate. */
    private ClosingPrice forward(LocalDate day, ClosingPrice spot) {
        if (forwardSymbol.isEmpty()) {
            return spot;
        }
        ClosingPrice fixed = context.instruments().get(forwardSymbol).closeOn(day);
        if (fixed != null) {
            return fixed;
        }
        return new ClosingPrice(
                LocalDate.MIN,
                derivedClose == null
                        ? spot.price()
                        : plus(spot.price(), minus(derivedClose.forward(), derivedClose.spot())));
    }

    private void catchUp(LocalDate day) {
        while (!pendingCloses.isEmpty()
                && !pendingCloses.element().close().date().isAfter(day)) {
            UnderlyingClose pending = pendingCloses.remove();
            underlyingClose = pending.close();
            formula.onUnderlyingClose(pending.close(), pending.values());
        }
    }

    /** Recalculates the payoff of the day in progress, and publishes its exposure if that has changed. */
    private void updatePayoff(DerivedClose previous) {
        BigDecimal published = payoff == null ? null : payoff.exposure();
        Payoff now = formula.payoff(previous, liveDay);
        payoff = now;
        if (live != null) {
            live.set(now, previous);
        }
        BigDecimal exposure = now.exposure();
        if (exposure != null && (published == null || published.compareTo(exposure) != 0)) {
            publish(exposure);
        }
    }

    private void publish(BigDecimal exposure) {
        LeverageEncoder out =
                context.outputs().begin(new LeverageEncoder()).index(key()).date(InputFields.epochDay(liveDay));
        Decimals.put(out.exposure(), exposure);
        context.outputs().send(out);
    }

    /** Applies a new interest rate at once: a rate is often published hours into the day that it accrues for. */
    private void onRate() {
        if (payoff != null && derivedClose != null && dueDay() != null) {
            try {
                updatePayoff(derivedClose);
                levelMoved();
            } catch (RefusalException refused) {
                report(refused, liveDay);
            }
        }
    }

    @Override
    protected void afterCorrection(OfficialClose close, LocalDate nextDay) {
        if (payoff != null && payoff.exposure() != null) {
            publish(payoff.exposure());
        }
    }

    @Override
    protected LevelTerms levelTerms(@Nullable IntradayState intraday, OfficialClose close) {
        DerivedClose last = requireNonNull(derivedClose);
        PriceObservation underlyingValue =
                PriceObservation.derived(underlying.terms().id(), last.underlying(), last.date());
        PriceObservation spot = fx == null ? null : PriceObservation.derived(fx.pair(), last.spot(), last.date());
        PriceObservation forward =
                forwardSymbol.isEmpty() ? null : PriceObservation.derived(forwardSymbol, last.forward(), last.date());
        Payoff used = Objects.requireNonNullElse(closingPayoff, Payoff.NONE);
        List<LevelTerms.Term> parts = used.parts(last, underlyingValue, spot, forward);
        // The base date's level is given, and has no payoff.
        BigDecimal constant = closingPayoff == null ? close.level() : used.fixedPoints();
        if (intraday != null && live != null && payoff != null) {
            parts = live.parts(payoff, last, underlyingValue, spot, forward);
            constant = payoff.fixedPoints();
        }
        return new LevelTerms(LevelTerms.Kind.DERIVED, parts, BigDecimal.ONE, constant, List.of(), Map.of());
    }

    @Override
    protected void saveState(StateWriter out) {
        out.optional(closingPayoff, last -> last.save(out));
        out.each(pendingCloses, pending -> pending.close().save(out.decimals(pending.values())));
        out.optional(underlyingClose, close -> close.save(out)).optional(derivedClose, last -> last.save(out));
        formula.save(out.date(liveDay).optional(payoff, today -> today.save(out)));
    }

    @Override
    protected void restoreState(StateReader in) {
        closingPayoff = in.optional(() -> Payoff.restore(in));
        pendingCloses.clear();
        in.each(() -> {
            Map<String, BigDecimal> values = in.decimals();
            pendingCloses.add(new UnderlyingClose(OfficialClose.restore(in), values));
        });
        underlyingClose = in.optional(() -> OfficialClose.restore(in));
        derivedClose = in.optional(() -> DerivedClose.restore(in));
        liveDay = in.date();
        payoff = in.optional(() -> Payoff.restore(in));
        formula.restore(in);
    }
}
