package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * The work between one close and the next open, which ends in one change of divisor: D′ = D × M′ / M.
 *
 * <p>Whatever changes M′ is a cause of that change, and is noted as one.
 */
final class DivisorAdjustment {
    /**
     * One reason for a change of divisor.
     *
     * @param type {@code NULL_VAL} for a composition
     */
    record Cause(long input, String symbol, ActionType type, BigDecimal valueChange) {}

    private final CloseContext closing;
    private final DividendEstimates estimates;
    private final BigDecimal divisor;
    private final ExDateAdjuster adjuster;
    private final List<Cause> causes = new ArrayList<>();

    /** The gains and losses that show in the level instead, in points, by the name of their event. */
    private final Map<String, BigDecimal> events = new TreeMap<>();

    /** The index shares that priced the close, of the members that have an action tonight. */
    private final Map<String, BigDecimal> closingShares = new HashMap<>();

    private Portfolio portfolio;

    /** M: the closing value, but for the gains and losses that are to show in the level. */
    private BigDecimal valueBefore;

    DivisorAdjustment(
            CloseContext closing,
            Portfolio portfolio,
            BigDecimal divisor,
            DividendEstimates estimates,
            List<Scheduled<CorporateAction>> actions) {
        this.closing = closing;
        this.portfolio = portfolio;
        this.divisor = divisor;
        this.estimates = estimates;
        adjuster = new ExDateAdjuster(closing.index());
        actions.stream()
                .flatMap(scheduled -> Stream.ofNullable(portfolio.get(scheduled.item().symbol())))
                .forEach(holding -> closingShares.put(holding.symbol(), holding.indexShares()));
        valueBefore = valuation().value(portfolio);
        require(valueBefore.signum() > 0, "the basket is worth nothing");
    }

    /** Replaces the basket by a function of the present one and its value. */
    void recompose(long input, BiFunction<Portfolio, BigDecimal, Portfolio> change) {
        BigDecimal before = valuation().value(portfolio);
        portfolio = change.apply(portfolio, before);
        addCause(input, "", ActionType.NULL_VAL, before, valuation().value(portfolio));
    }

    /** Removes the spun-off companies whose days are up, and returns their symbols. */
    List<String> removeSpunOff() {
        List<String> removed = new ArrayList<>();
        for (Holding holding :
                portfolio.stream().filter(constituent -> constituent.pendingRemoval != null).toList()) {
            Holding.Notice notice = holding.pendingRemoval;
            if (notice != null && holding.priceDate.equals(closing.day())) {
                holding.pendingRemoval = new Holding.Notice(notice.tradingDays() - 1, notice.input());
                if (notice.tradingDays() <= 1 && portfolio.size() > 1) {
                    portfolio.remove(holding);
                    removed.add(holding.symbol());
                    addCause(
                            notice.input(),
                            holding.symbol(),
                            ActionType.DELETE,
                            valuation().value(holding),
                            BigDecimal.ZERO);
                }
            }
        }
        return removed;
    }

    /** Applies the share counts that have waited their turn. */
    void applyDeferred(LocalDate nextDay) {
        for (Holding holding : portfolio) {
            ShareUpdateRules.Pending pending = holding.pendingShares;
            if (pending != null && !pending.from().isAfter(nextDay)) {
                BigDecimal before = valuation().value(holding);
                holding.pendingShares = null;
                holding.shares = times(holding.shares, pending.ratio());
                holding.capFactor =
                        pending.keepsWeight() ? over(holding.capFactor, pending.ratio()) : holding.capFactor;
                addCause(
                        pending.input(),
                        holding.symbol(),
                        ActionType.SHARES,
                        before,
                        valuation().value(holding));
            }
        }
    }

    /** Applies an action if it concerns this index, or throws {@link RefusalException} having changed nothing. */
    void apply(Scheduled<CorporateAction> scheduled) {
        CorporateAction action = scheduled.item();
        Holding holding = portfolio.get(action.symbol());
        if (holding == null && action.type() != ActionType.DIVIDEND_CORRECTION) {
            return;
        }
        ActionEffect effect = action.effect();
        BigDecimal shown = valueBefore;
        BigDecimal before = minus(affectedValue(action), valueBefore);
        if (holding != null) {
            effect.apply(this, holding, scheduled);
        } else {
            // The index earned the dividend, even if the company has left it since.
            correct((DividendCorrection) effect, action.symbol());
        }
        if (effect instanceof SpinOff) {
            adjuster.interrupt(action.symbol());
        }
        if (shown.compareTo(valueBefore) != 0) {
            events.merge(
                    name(action.type(), action.symbol()), over(minus(valueBefore, shown), divisor), DecimalMath::plus);
        }
        addCause(scheduled.input(), action.symbol(), action.type(), before, minus(affectedValue(action), valueBefore));
    }

    /** Returns D′.  */
    BigDecimal newDivisor() {
        BigDecimal after = valuation().value(portfolio);
        require(valueBefore.signum() > 0, "the basket is worth nothing");
        return DecimalMath.same(valueBefore, after)
                ? divisor
                : index().roundings().divisorOf(over(times(divisor, after), valueBefore));
    }

    BigDecimal valueBefore() {
        return valueBefore;
    }

    Map<String, BigDecimal> events() {
        return events;
    }

    /** Returns words such as {@code special_dividend of ALDER}. */
    static String name(ActionType type, String symbol) {
        return type == ActionType.NULL_VAL ? "composition" : type.name().toLowerCase(Locale.ROOT) + " of " + symbol;
    }

    List<Cause> causes() {
        return causes;
    }

    Portfolio portfolio() {
        return portfolio;
    }

    EquityDefinition index() {
        return closing.index();
    }

    BasketValuation valuation() {
        return closing.valuation();
    }

    TradingCalendar calendar() {
        return closing.context().calendars().calendar(index().terms().hours().calendar());
    }

    Instrument instrument(String symbol) {
        return closing.context().instruments().get(symbol);
    }

    /** Returns one share of a company that an action brings in, at its price after the day's earlier actions. */
    Holding addition(Instrument instrument, Scheduled<CorporateAction> source) {
        return closing.additions()
                .priced(instrument, source.input(), source.item().exDate(), source.input());
    }

    void distribute(Distribution effect, Holding holding, CorporateAction action) {
        BigDecimal indexShares = holding.indexShares();
        adjuster.apply(effect, holding, action.exDate());
        if (effect instanceof Distribution.Cash cash
                && index().dividends()
                        .correctedCountries()
                        .contains(holding.instrument.listing().country())) {
            BigDecimal perUnit = times(
                    times(cash.reinvested(holding.instrument, index()), indexShares),
                    valuation().fx(holding.instrument));
            estimates.add(holding.symbol(), action.exDate(), cash.amount(), perUnit);
        }
    }

    void correct(DividendCorrection correction, String symbol) {
        BigDecimal value = times(estimates.points(symbol, correction), divisor);
        require(plus(valueBefore, value).signum() > 0, "the correction is worth more than the index");
        estimates.confirm(symbol, correction);
        letLevelMoveBy(value);
    }

    void remove(Holding holding) {
        require(
                portfolio.stream().anyMatch(other -> other != holding && other.price.signum() > 0),
                holding.symbol() + " is the last member with a value, and cannot leave");
        portfolio.remove(holding);
    }

    /** Returns a member's index shares in M, as tonight's splits and the like have restated them. */
    BigDecimal sharesAtClose(Holding holding) {
        return holding.adjustments.stream()
                .filter(adjustment -> adjustment.exDate().isAfter(closing.day()))
                .map(adjustment -> adjustment.entitlement().shareFactor())
                .reduce(closingShares.getOrDefault(holding.symbol(), BigDecimal.ZERO), DecimalMath::times);
    }

    /** Lets a gain or loss, in the index's currency, show in the next day's level instead of in the divisor. */
    void letLevelMoveBy(BigDecimal value) {
        valueBefore = plus(valueBefore, value);
    }

    /** Returns the value of the holdings that an action can change. */
    private BigDecimal affectedValue(CorporateAction action) {
        return DecimalMath.sum(
                Stream.of(action.symbol(), action.terms().other())
                        .flatMap(symbol -> Stream.ofNullable(portfolio.get(symbol)))
                        .toList(),
                valuation()::value);
    }

    private void addCause(long input, String symbol, ActionType type, BigDecimal before, BigDecimal after) {
        BigDecimal change = minus(after, before);
        if (!DecimalMath.same(valueBefore, plus(valueBefore, change))) {
            causes.add(new Cause(input, symbol, type, change));
        }
    }
}
