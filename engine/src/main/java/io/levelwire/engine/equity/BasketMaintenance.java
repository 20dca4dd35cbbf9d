package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.Side;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.InstrumentRegistry;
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

    private final EquityDefinition definition;
    private final BasketSchedule baskets;
    private final ConstituentPublisher disclosures;
    private final BiConsumer<RefusalException, LocalDate> refusals;
    private final DividendEstimates estimates = new DividendEstimates();
    private final DivisorHistory recollection = new DivisorHistory();
    private Portfolio portfolio = new Portfolio(false, List.of());
    private BigDecimal divisor = BigDecimal.ONE;
    private long compositionSerial;
    private @Nullable Rebalance rebalance;

    // It has applied the actions up to this ex-date, of those delivered up to this serial.
    private LocalDate appliedThrough = LocalDate.MIN;
    private long appliedSerial;

    BasketMaintenance(
            EquityDefinition definition,
            BasketSchedule baskets,
            ConstituentPublisher disclosures,
            BiConsumer<RefusalException, LocalDate> refusals) {
        this.definition = definition;
        this.baskets = baskets;
        this.disclosures = disclosures;
        this.refusals = refusals;
    }

    Portfolio portfolio() {
        return portfolio;
    }

    BigDecimal divisor() {
        return divisor;
    }

    DivisorHistory recollection() {
        return recollection;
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
        portfolio = rebalance.step(portfolio, times(level, FIRST_DIVISOR_BY_WEIGHT), closing);
        BigDecimal value = closing.valuation().value(portfolio);
        divisor = given != null
                ? given
                : byWeight ? FIRST_DIVISOR_BY_WEIGHT : definition.roundings().divisorOf(over(value, level));
        return given == null ? level : over(value, divisor);
    }

    /** Does a night's work. */
    void overnight(CloseContext closing, LocalDate nextDay) {
        recollection.startNight();
        disclosures.constituents(Side.CLOSING, closing.day(), portfolio, divisor, closing.valuation());
        List<Scheduled<CorporateAction>> actions = baskets.actions(definition.basket(), closing.day(), nextDay);
        DivisorAdjustment maintenance = new DivisorAdjustment(closing, portfolio, divisor, estimates, actions);
        Rebalance stepped = stepRebalance(maintenance, closing);
        maintenance.removeSpunOff().forEach(this::strike);
        apply(actions, maintenance, closing.day(), nextDay);
        if (stepped != null && stepped.setWeights() && definition.phasing().atExPrices()) {
            recompose(maintenance, (held, value) -> stepped.again(held, value, closing), stepped, closing.day());
        }
        if (rebalance != null && rebalance.isDone()) {
            rebalance = null;
        }
        finish(maintenance, nextDay);
    }

    /**
     * Adds to the last night's work what it could not know: an action delivered since, or those of a later day if the
     * next has been shut. Tells whether there was any.
     */
    boolean amend(CloseContext closing, LocalDate nextDay) {
        List<Scheduled<CorporateAction>> actions = baskets.actions(definition.basket(), closing.day(), nextDay).stream()
                .filter(filed -> filed.serial() > appliedSerial
                        || !hasApplied(filed.item().exDate()))
                .toList();
        if (hasApplied(nextDay)
                && actions.stream()
                        .noneMatch(filed -> portfolio.get(filed.item().symbol()) != null
                                || filed.item().type() == ActionType.DIVIDEND_CORRECTION)) {
            appliedSerial = baskets.serial();
            return false;
        }
        DivisorAdjustment maintenance = new DivisorAdjustment(closing, portfolio, divisor, estimates, actions);
        apply(actions, maintenance, closing.day(), nextDay);
        finish(maintenance, nextDay);
        return true;
    }

    private void finish(DivisorAdjustment maintenance, LocalDate nextDay) {
        BigDecimal before = divisor;
        portfolio = maintenance.portfolio();
        divisor = maintenance.newDivisor();
        estimates.fix(divisor, nextDay);
        appliedThrough = nextDay;
        appliedSerial = baskets.serial();
        recollection.addEvents(maintenance.events());
        if (divisor.compareTo(before) != 0) {
            recollection.addChange(nextDay, before, divisor, maintenance.causes());
            disclosures.divisorChange(nextDay, before, divisor, maintenance);
        }
        publishOpening(nextDay, maintenance.valuation());
    }

    void publishOpening(LocalDate day, BasketValuation valuation) {
        disclosures.constituents(Side.OPENING, day, portfolio, divisor, valuation);
    }

    /** Counts every action on file as applied, where it is due: a correction has brought their effects with it. */
    void passOverActions() {
        appliedSerial = baskets.serial();
    }

    /** Starts the composition that is due and takes the next step, if this close counts. Returns what it stepped. */
    private @Nullable Rebalance stepRebalance(DivisorAdjustment maintenance, CloseContext closing) {
        Scheduled<Composition> due = dueComposition(closing.day());
        if (due != null) {
            compositionSerial = due.serial();
            rebalance = new Rebalance(due, definition.phasing().days());
        }
        Rebalance current = rebalance;
        if (current != null && current.isDone()) {
            // The first composition, which took its one step to price this close.
            return current;
        }
        if (current == null
                || !definition.phasing().counts(closing.day(), closing.market().calendars())) {
            return null;
        }
        return recompose(maintenance, (held, value) -> current.step(held, value, closing), current, closing.day())
                ? current
                : null;
    }

    private boolean recompose(
            DivisorAdjustment maintenance,
            BiFunction<Portfolio, BigDecimal, Portfolio> change,
            Rebalance source,
            LocalDate day) {
        try {
            maintenance.recompose(source.input(), change);
            return true;
        } catch (RefusalException refused) {
            rebalance = null;
            refusals.accept(refused.about(source.input()), day);
            return false;
        }
    }

    private void apply(
            List<Scheduled<CorporateAction>> actions, DivisorAdjustment maintenance, LocalDate day, LocalDate nextDay) {
        maintenance.applyDeferred(nextDay);
        for (Scheduled<CorporateAction> filed : actions) {
            try {
                maintenance.apply(filed);
                if (rebalance != null
                        && (filed.item().event() instanceof Removal
                                || filed.item().event() instanceof Merger)) {
                    strike(filed.item().symbol());
                }
            } catch (RefusalException refused) {
                refusals.accept(
                        new RefusalException(
                                refused.reason(),
                                refused.text(),
                                filed.input(),
                                filed.item().symbol()),
                        day);
            }
        }
        // A share count dated on a shut day at a month's end is due already.
        maintenance.applyDeferred(nextDay);
    }

    private void strike(String symbol) {
        if (rebalance != null) {
            rebalance.strike(symbol);
        }
    }

    void save(StateWriter out) {
        out.integer(compositionSerial).date(appliedThrough).integer(appliedSerial);
        recollection.save(out);
        saveChain(out);
    }

    void restore(StateReader in, InstrumentRegistry instruments) {
        compositionSerial = in.integer();
        appliedThrough = in.date();
        appliedSerial = in.integer();
        recollection.restore(in);
        restoreChain(in, instruments);
    }

    void saveChain(StateWriter out) {
        portfolio.save(out.decimal(divisor));
        estimates.save(out);
        out.optional(rebalance, phase -> phase.save(out));
    }

    void restoreChain(StateReader in, InstrumentRegistry instruments) {
        divisor = in.decimal();
        portfolio = Portfolio.restore(in, instruments);
        estimates.restore(in);
        rebalance = in.optional(() -> Rebalance.restore(in));
    }
}
