package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.Side;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.BasketHoldings;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.equity.series.BasketValuation;
import io.levelwire.engine.equity.series.DividendEstimates;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.equity.series.MissingClose;
import io.levelwire.engine.explain.DivisorHistory;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * One equity index's basket and divisor, and the changes that each night brings: the new composition, then the actions
 * of the next day, then one change of divisor, so that the next day opens at the closing level.
 */
final class BasketMaintenance {
    private static final BigDecimal FIRST_DIVISOR_BY_WEIGHT = BigDecimal.valueOf(1_000_000);

    private final BasketSchedule baskets;
    private final ConstituentPublisher constituentPublisher;
    private final BiConsumer<RefusalException, LocalDate> refusals;
    private final DividendEstimates estimates = new DividendEstimates();
    private final DivisorHistory divisorHistory = new DivisorHistory();
    private EquityDefinition definition;
    private BasketHoldings holdings;
    private BigDecimal divisor = BigDecimal.ONE;
    private long compositionSerial;
    private @Nullable Rebalance rebalance;
    private @Nullable MaintenanceListener listener;

    // It has applied the actions up to this ex-date, of those delivered up to this serial.
    private LocalDate appliedThrough = LocalDate.MIN;
    private long appliedSerial;

    BasketMaintenance(
            EquityDefinition definition,
            BasketSchedule baskets,
            ConstituentPublisher constituentPublisher,
            BiConsumer<RefusalException, LocalDate> refusals) {
        this.definition = definition;
        this.baskets = baskets;
        this.constituentPublisher = constituentPublisher;
        this.refusals = refusals;
        holdings = BasketHoldings.of(false, List.of(), baskets.shared().interner());
    }

    BasketHoldings holdings() {
        return holdings;
    }

    /** Takes each constituent's latest close up to a day. */
    void takeCloses(LocalDate through, InstrumentRegistry instruments) {
        holdings = holdings.withCloses(
                through,
                definition.roundings().price(),
                instruments,
                baskets.shared().interner());
    }

    /** Closes the constituents that have no closing price on the day's ticks, and tells whether there were any. */
    boolean takeLastPrices(CloseContext closing, IntradayState ticks) {
        if (holdings.isPricedOn(closing.day())) {
            return false;
        }
        Portfolio portfolio = new Portfolio(holdings);
        boolean any = false;
        for (Holding holding : portfolio) {
            BigDecimal last = holding.priceDate.equals(closing.day()) ? null : lastPrice(holding, ticks);
            if (last != null) {
                holding.setClose(definition.roundings().closeOf(new ClosingPrice(closing.day(), last)));
                any = true;
            }
        }
        holdings = closing.holdingsOf(portfolio);
        return any;
    }

    private @Nullable BigDecimal lastPrice(Holding holding, IntradayState ticks) {
        if (definition.prices().missingClose() == MissingClose.LAST_TRADE) {
            return ticks.lastTrade(definition.pricing(), holding.instrument.key());
        }
        PriceObservation last =
                ticks.observation(definition.pricing(), holding.instrument.key(), holding.observation());
        return switch (last.basis()) {
            case TRADE, MIDPOINT, BID, ASK, OVERRIDE -> last.value();
            default -> null;
        };
    }

    BigDecimal divisor() {
        return divisor;
    }

    DivisorHistory divisorHistory() {
        return divisorHistory;
    }

    LocalDate appliedThrough() {
        return appliedThrough;
    }

    void setListener(MaintenanceListener listener) {
        this.listener = listener;
    }

    void redefine(EquityDefinition amended) {
        definition = amended;
    }

    boolean hasApplied(LocalDate exDate) {
        return !exDate.isAfter(appliedThrough);
    }

    /** Returns the composition that a close is to apply, if there is one. */
    @Nullable
    Scheduled<Composition> dueComposition(LocalDate day) {
        Scheduled<Composition> latest = baskets.composition(definition.basket(), day);
        return latest == null || latest.serial() == compositionSerial ? null : latest;
    }

    /** Sets up the first basket, at once, and returns the base date's level. */
    BigDecimal launch(CloseContext closing) {
        BigDecimal given = definition.divisor();
        // A given divisor priced the basket that was in force before this close, if there was one.
        Scheduled<Composition> earlier =
                given == null ? null : dueComposition(closing.day().minusDays(1));
        Scheduled<Composition> first = earlier != null ? earlier : dueComposition(closing.day());
        if (first == null) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT,
                    "basket " + definition.basket() + " has no composition on or before " + closing.day());
        }
        boolean byWeight = first.item().byWeight();
        require(given == null || !byWeight, "a basket given by weight needs base_level, not divisor");
        compositionSerial = first.serial();
        BigDecimal level = given == null ? definition.terms().requiredBaseLevel() : BigDecimal.ONE;
        rebalance = new Rebalance(first, 1);
        holdings = closing.holdingsOf(
                rebalance.step(new Portfolio(holdings), times(level, FIRST_DIVISOR_BY_WEIGHT), closing));
        BigDecimal value = closing.valuation().value(holdings);
        divisor = given != null
                ? given
                : byWeight ? FIRST_DIVISOR_BY_WEIGHT : definition.roundings().divisorOf(over(value, level));
        return given == null ? level : over(value, divisor);
    }

    /** Applies the composition and actions that are due after a close, and changes the divisor. */
    void overnight(CloseContext closing, LocalDate nextDay) {
        divisorHistory.startNight();
        constituentPublisher.constituents(Side.CLOSING, closing.day(), holdings, divisor, closing.valuation());
        DivisorAdjustment adjustment = new DivisorAdjustment(closing, nextDay, holdings, divisor, estimates);
        Rebalance stepped = stepRebalance(adjustment, closing, nextDay);
        List<Scheduled<CorporateAction>> actions =
                closing.actionsOfNight(nextDay, adjustment.holdings().shares());
        adjustment.removeSpunOff().forEach(this::exclude);
        apply(actions, adjustment, closing, nextDay);
        if (stepped != null && stepped.hasSetWeights() && definition.phasing().atExPrices()) {
            recompose(adjustment, (held, value) -> stepped.reweigh(held, value, closing), stepped, closing.day());
        }
        if (rebalance != null && rebalance.isDone()) {
            rebalance = null;
        }
        finish(adjustment, nextDay);
    }

    /**
     * Applies what the overnight maintenance could not know: an action delivered since, or those of a later day if the
     * next has become a holiday. Tells whether there was any.
     */
    boolean amend(CloseContext closing, LocalDate nextDay) {
        List<Scheduled<CorporateAction>> actions = closing.actionsOfNight(nextDay, holdings.shares()).stream()
                .filter(scheduled -> scheduled.serial() > appliedSerial
                        || !hasApplied(scheduled.item().exDate()))
                .toList();
        if (hasApplied(nextDay)
                && actions.stream().noneMatch(scheduled -> scheduled.item().concerns(new Portfolio(holdings)))) {
            appliedSerial = baskets.serial();
            return false;
        }
        DivisorAdjustment adjustment = new DivisorAdjustment(closing, nextDay, holdings, divisor, estimates);
        apply(actions, adjustment, closing, nextDay);
        finish(adjustment, nextDay);
        return true;
    }

    /** Takes over the adjusted basket, and sets the divisor that the next day opens with. */
    private void finish(DivisorAdjustment adjustment, LocalDate nextDay) {
        BigDecimal before = divisor;
        holdings = adjustment.holdings();
        divisor = adjustment.newDivisor(holdings);
        estimates.convertToPoints(divisor, nextDay);
        appliedThrough = nextDay;
        baskets.noteApplied(nextDay);
        appliedSerial = baskets.serial();
        divisorHistory.addEvents(adjustment.events());
        if (divisor.compareTo(before) != 0) {
            divisorHistory.addChange(nextDay, before, divisor, adjustment.causes());
            constituentPublisher.divisorChange(nextDay, before, divisor, adjustment);
        }
        publishOpening(nextDay, adjustment.valuation());
    }

    void publishOpening(LocalDate day, BasketValuation valuation) {
        constituentPublisher.constituents(Side.OPENING, day, holdings, divisor, valuation);
    }

    /** Lets go of the basket of an index that has ended. */
    void release() {
        holdings = BasketHoldings.of(false, List.of(), baskets.shared().interner());
        rebalance = null;
    }

    /** Counts every action on file as applied, where it is due: a correction has brought their effects with it. */
    void markActionsApplied() {
        appliedSerial = baskets.serial();
    }

    /** Counts what is on file as taken up to a close, in place of the serials of the engine that calculated its past. */
    void markTakenThrough(LocalDate closeDay) {
        Scheduled<Composition> latest = baskets.composition(definition.basket(), closeDay);
        compositionSerial = latest == null ? 0 : latest.serial();
        markActionsApplied();
    }

    /** Counts the compositions up to a close as applied: a correction has brought their effects with it. */
    void markCompositionsApplied(LocalDate closeDay) {
        Scheduled<Composition> due = dueComposition(closeDay);
        if (due != null) {
            compositionSerial = due.serial();
        }
    }

    /** Starts the composition that is due and takes the next step, if this close counts. Returns what it stepped. */
    private @Nullable Rebalance stepRebalance(DivisorAdjustment adjustment, CloseContext closing, LocalDate nextDay) {
        Scheduled<Composition> due = dueComposition(closing.day());
        if (due != null) {
            compositionSerial = due.serial();
            baskets.pack(definition.basket(), due.item().date().minusDays(1));
            rebalance = new Rebalance(due, definition.phasing().days());
        }
        Rebalance current = rebalance;
        if (current != null && current.isDone()) {
            // The first composition, which took its one step to price this close.
            return current;
        }
        if (current == null
                || !definition.phasing().counts(closing.day(), closing.context().calendars())) {
            return null;
        }
        if (!recompose(adjustment, (held, value) -> current.step(held, value, closing), current, closing.day())) {
            return null;
        }
        if (listener != null) {
            current.reportStep(listener, closing.day(), nextDay);
        }
        return current;
    }

    private boolean recompose(
            DivisorAdjustment adjustment,
            BiFunction<Portfolio, BigDecimal, Portfolio> change,
            Rebalance source,
            LocalDate day) {
        try {
            adjustment.recompose(source.input(), change);
            return true;
        } catch (RefusalException refused) {
            rebalance = null;
            refusals.accept(refused.about(source.input()), day);
            return false;
        }
    }

    private void apply(
            List<Scheduled<CorporateAction>> actions,
            DivisorAdjustment adjustment,
            CloseContext closing,
            LocalDate nextDay) {
        adjustment.applyDeferred(nextDay);
        NightDistributions distributions = NightDistributions.of(closing, adjustment.holdings(), actions);
        if (distributions != null) {
            adjustment.apply(distributions);
            if (listener != null) {
                for (Scheduled<CorporateAction> scheduled : actions) {
                    if (distributions.result().shares().holds(scheduled.item().symbol())) {
                        listener.onAction(closing.day(), nextDay, scheduled.item());
                    }
                }
            }
        } else {
            applyEach(actions, adjustment, closing.day(), nextDay);
        }
        // A share count dated on a holiday at a month's end is due already.
        adjustment.applyDeferred(nextDay);
    }

    private void applyEach(
            List<Scheduled<CorporateAction>> actions, DivisorAdjustment adjustment, LocalDate day, LocalDate nextDay) {
        for (Scheduled<CorporateAction> scheduled : actions) {
            try {
                if (adjustment.apply(scheduled) && listener != null) {
                    listener.onAction(day, nextDay, scheduled.item());
                }
                if (rebalance != null && scheduled.item().effect().removesConstituent()) {
                    exclude(scheduled.item().symbol());
                } else if (scheduled.item().type() == ActionType.RENAME) {
                    rename(scheduled.item().symbol(), scheduled.item().terms().other());
                }
            } catch (RefusalException refused) {
                refusals.accept(
                        new RefusalException(
                                refused.reason(),
                                refused.text(),
                                scheduled.input(),
                                scheduled.item().symbol()),
                        day);
            }
        }
    }

    private void rename(String symbol, String newSymbol) {
        estimates.rename(symbol, newSymbol);
        if (rebalance != null) {
            rebalance.rename(symbol, newSymbol);
        }
    }

    private void exclude(String symbol) {
        if (rebalance != null) {
            rebalance.exclude(symbol);
        }
    }

    void save(StateWriter out) {
        out.integer(compositionSerial).date(appliedThrough).integer(appliedSerial);
        divisorHistory.save(out);
        saveCorrectableState(out);
    }

    void restore(StateReader in, InstrumentRegistry instruments) {
        compositionSerial = in.integer();
        appliedThrough = in.date();
        baskets.noteApplied(appliedThrough);
        appliedSerial = in.integer();
        divisorHistory.restore(in);
        restoreCorrectableState(in, instruments);
    }

    void saveCorrectableState(StateWriter out) {
        holdings.save(out.decimal(divisor));
        estimates.save(out);
        out.optional(rebalance, phase -> phase.save(out));
    }

    void restoreCorrectableState(StateReader in, InstrumentRegistry instruments) {
        divisor = in.decimal();
        holdings = BasketHoldings.restore(in, instruments, baskets.shared().interner());
        estimates.restore(in);
        rebalance = in.optional(() -> Rebalance.restore(in));
    }
}
