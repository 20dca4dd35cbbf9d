package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.equity.action.ActionContext;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.action.ExDateAdjuster;
import io.levelwire.engine.equity.action.OvernightAdjustment;
import io.levelwire.engine.equity.basket.BasketHoldings;
import io.levelwire.engine.equity.basket.BasketShares;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.equity.series.BasketValuation;
import io.levelwire.engine.equity.series.DividendEstimates;
import io.levelwire.engine.explain.DivisorCause;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;

/**
 * The work between one close and the next open, which ends in one change of divisor: D′ = D × M′ / M.
 *
 * <p>Whatever changes M′ is a cause of that change, and is noted as one.
 */
final class DivisorAdjustment implements OvernightAdjustment {
    private final CloseContext closing;
    private final LocalDate nextDay;
    private final DividendEstimates estimates;
    private final BigDecimal divisor;
    private final ExDateAdjuster adjuster;
    private final List<DivisorCause> causes = new ArrayList<>();

    /** The gains and losses that show in the level instead, in points, by the name of their event. */
    private final Map<String, BigDecimal> events = new TreeMap<>();

    /** The shares that priced the close. */
    private final BasketShares closingShares;

    /** The symbols that tonight's renamed constituents had in them. */
    private final Map<String, String> closingSymbols = new HashMap<>();

    private Portfolio portfolio;
    private BigDecimal valueBefore;
    private BigDecimal valueAfter = BigDecimal.ZERO;

    DivisorAdjustment(
            CloseContext closing,
            LocalDate nextDay,
            BasketHoldings holdings,
            BigDecimal divisor,
            DividendEstimates estimates) {
        this.closing = closing;
        this.nextDay = nextDay;
        this.divisor = divisor;
        this.estimates = estimates;
        portfolio = new Portfolio(holdings);
        closingShares = holdings.shares();
        adjuster = new ExDateAdjuster(closing.index().actions());
        valueBefore = valuation().value(holdings);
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
        for (Holding holding : portfolio.withPendingChanges()) {
            Holding.PendingRemoval pending = holding.pendingRemoval;
            if (pending != null && holding.priceDate.equals(closing.day())) {
                holding.pendingRemoval = new Holding.PendingRemoval(pending.tradingDays() - 1, pending.input());
                if (pending.tradingDays() <= 1 && portfolio.size() > 1) {
                    portfolio.remove(holding);
                    removed.add(holding.symbol());
                    BigDecimal value = valuation().value(holding);
                    addCause(pending.input(), holding.symbol(), ActionType.DELETE, value, BigDecimal.ZERO);
                }
            }
        }
        return removed;
    }

    /** Applies the share counts that were deferred and are now due. */
    void applyDeferred(LocalDate nextDay) {
        for (Holding holding : portfolio.withPendingChanges()) {
            Holding.PendingShares pending = holding.pendingShares;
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

    /** Applies an action and returns true if it concerns this index, or throws {@link RefusalException} having changed nothing. */
    boolean apply(Scheduled<CorporateAction> scheduled) {
        CorporateAction action = scheduled.item();
        if (!action.concerns(portfolio)) {
            return false;
        }
        BigDecimal shown = valueBefore;
        BigDecimal before = affectedValue(action);
        action.effect().apply(closing.contextOf(scheduled, portfolio, adjuster), this);
        if (action.type() == ActionType.RENAME) {
            closingSymbols.put(action.terms().other(), closingSymbols.getOrDefault(action.symbol(), action.symbol()));
        }
        if (shown.compareTo(valueBefore) != 0) {
            events.merge(
                    DivisorCause.name(action.type(), action.symbol()),
                    over(minus(valueBefore, shown), divisor),
                    DecimalMath::plus);
        }
        addCause(scheduled, before, shown, affectedValue(action));
        return true;
    }

    /** Applies all of a night's actions at once. */
    void apply(NightDistributions distributions) {
        for (NightDistributions.Change change : distributions.changes()) {
            BigDecimal before = valuation().value(change.instrument(), change.sharesBefore(), change.priceBefore());
            BigDecimal after = valuation().value(change.instrument(), change.sharesAfter(), change.priceAfter());
            addCause(change.action(), plus(BigDecimal.ZERO, before), valueBefore, plus(BigDecimal.ZERO, after));
        }
        portfolio = new Portfolio(distributions.result());
    }

    /** Returns D′, given the adjusted basket. */
    BigDecimal newDivisor(BasketHoldings adjusted) {
        valueAfter = valuation().value(adjusted);
        require(valueBefore.signum() > 0, "the basket is worth nothing");
        return DecimalMath.same(valueBefore, valueAfter)
                ? divisor
                : closing.index().roundings().divisorOf(over(times(divisor, valueAfter), valueBefore));
    }

    @Override
    public BigDecimal valueBefore() {
        return valueBefore;
    }

    Map<String, BigDecimal> events() {
        return events;
    }

    List<DivisorCause> causes() {
        return causes;
    }

    /** Returns the basket as it has been adjusted so far. */
    BasketHoldings holdings() {
        return closing.holdingsOf(portfolio);
    }

    /** Returns M′, once D′ has been worked out. */
    BigDecimal valueAfter() {
        return valueAfter;
    }

    BasketValuation valuation() {
        return closing.valuation();
    }

    @Override
    public BigDecimal divisor() {
        return divisor;
    }

    @Override
    public DividendEstimates estimates() {
        return estimates;
    }

    @Override
    public Optional<String> dividendCurrency(String symbol, LocalDate exDate) {
        String basket = closing.index().basket();
        return closing.baskets().actionsByDate(basket, exDate.minusDays(1), exDate).stream()
                .map(Scheduled::item)
                .filter(action -> action.type() == ActionType.DIVIDEND || action.type() == ActionType.SPECIAL_DIVIDEND)
                .filter(action -> closing.baskets()
                        .symbols()
                        .on(nextDay, action.symbol(), exDate, basket)
                        .equals(symbol))
                .findFirst()
                .map(action -> action.terms().currency())
                .filter(currency -> !currency.isEmpty());
    }

    @Override
    public TradingCalendar calendar() {
        return closing.context()
                .calendars()
                .calendar(closing.index().terms().hours().calendar());
    }

    @Override
    public Holding priceAddition(Instrument instrument, ActionContext action) {
        return AdditionPricer.price(closing, instrument, action.input(), action.exDate());
    }

    @Override
    public BigDecimal sharesAtClose(Holding holding) {
        int row = closingShares.find(closingSymbols.getOrDefault(holding.symbol(), holding.symbol()));
        return holding.adjustments.stream()
                .filter(adjustment -> adjustment.exDate().isAfter(closing.day()))
                .map(adjustment -> adjustment.entitlement().shareFactor())
                .reduce(row < 0 ? BigDecimal.ZERO : closingShares.indexShares(row), DecimalMath::times);
    }

    @Override
    public void letLevelMoveBy(BigDecimal value) {
        valueBefore = plus(valueBefore, value);
    }

    /** Returns the value of the holdings that an action can change. */
    private BigDecimal affectedValue(CorporateAction action) {
        Holding own = portfolio.get(action.symbol());
        Holding other = portfolio.get(action.terms().other());
        BigDecimal value = own == null
                ? BigDecimal.ZERO
                : plus(BigDecimal.ZERO, valuation().value(own));
        return other == null ? value : plus(value, valuation().value(other));
    }

    /** Notes what an action did to its holdings' value, but for what it let show in the level. */
    private void addCause(
            Scheduled<CorporateAction> action, BigDecimal before, BigDecimal shownBefore, BigDecimal after) {
        if (before.compareTo(after) != 0 || shownBefore.compareTo(valueBefore) != 0) {
            addCause(
                    action.input(),
                    action.item().symbol(),
                    action.item().type(),
                    minus(before, shownBefore),
                    minus(after, valueBefore));
        }
    }

    private void addCause(long input, String symbol, ActionType type, BigDecimal before, BigDecimal after) {
        BigDecimal change = minus(after, before);
        if (DecimalMath.moves(valueBefore, change)) {
            causes.add(new DivisorCause(input, symbol, type, change));
        }
    }
}
