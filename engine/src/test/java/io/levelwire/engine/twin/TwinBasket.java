package io.levelwire.engine.twin;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.RoundingRules;
import io.levelwire.engine.equity.series.ShareUpdateRules;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The twin's constituents, and what each action does to them. It refuses nothing: scenarios hold only valid actions. */
final class TwinBasket {
    static final Set<ActionType> DELETIONS =
            Set.of(ActionType.DELETE, ActionType.DELISTING, ActionType.NATIONALISATION, ActionType.INSOLVENCY);

    private static final Set<ActionType> DISTRIBUTIONS = Set.of(
            ActionType.DIVIDEND,
            ActionType.SPECIAL_DIVIDEND,
            ActionType.TREASURY_DIVIDEND,
            ActionType.SPLIT,
            ActionType.STOCK_DIVIDEND,
            ActionType.RIGHTS,
            ActionType.BUYBACK);

    final Map<String, TwinConstituent> constituents = new TreeMap<>();
    private final EquityFacts facts;
    private final boolean byWeight;

    TwinBasket(EquityFacts facts, boolean byWeight) {
        this.facts = facts;
        this.byWeight = byWeight;
    }

    void add(TwinConstituent constituent) {
        constituents.put(constituent.symbol, constituent);
    }

    BigDecimal value(LocalDate day) {
        return constituents.values().stream()
                .map(constituent -> constituent.value(day))
                .reduce(ZERO, BigDecimal::add);
    }

    /** Returns the constituent, or else one share of the addition. */
    TwinConstituent priced(String symbol, LocalDate day) {
        return constituents.containsKey(symbol) ? constituents.get(symbol) : addition(symbol, day, List.of());
    }

    /** Returns a composition's shares after the actions since its date, at this basket's prices. */
    TwinBasket sharesOf(Composition composition, LocalDate day) {
        RoundingRules places = facts.index().roundings();
        TwinBasket adjusted = new TwinBasket(facts, false);
        for (Composition.Constituent given : composition.constituents()) {
            TwinConstituent constituent = new TwinConstituent(facts, given.symbol(), given.amount());
            constituent.freeFloat = Exact.halfUp(given.freeFloat(), places.freeFloat());
            constituent.capFactor = Exact.halfUp(given.capFactor(), places.capFactor());
            constituent.close = priced(given.symbol(), day).price();
            adjusted.add(constituent);
        }
        for (CorporateAction action : facts.actions(composition.date(), day)) {
            TwinConstituent constituent = adjusted.constituents.get(action.symbol());
            if (constituent != null && action.type() == ActionType.SHARES) {
                setShares(constituent, action.terms().amount());
            } else {
                adjusted.apply(action, day, List.of());
            }
            // A spun-off company that does not qualify is no part of a composition.
            adjusted.constituents.values().removeIf(spunOff -> spunOff.closesLeft > 0);
        }
        TwinBasket basket = new TwinBasket(facts, false);
        for (TwinConstituent source : adjusted.constituents.values()) {
            basket.add(withFactorsOf(source, source.symbol, ONE).pricedAs(priced(source.symbol, day)));
        }
        return basket;
    }

    /** Applies a row after a day's close, given the rows of that night before it. */
    void apply(CorporateAction action, LocalDate day, List<CorporateAction> earlier) {
        TwinConstituent constituent = constituents.get(action.symbol());
        if (constituent == null) {
            return;
        }
        if (DISTRIBUTIONS.contains(action.type())) {
            constituent.distribute(action);
        } else if (DELETIONS.contains(action.type())) {
            constituents.remove(constituent.symbol);
        } else if (action.type() == ActionType.MERGER) {
            merge(constituent, action, day, earlier);
        } else if (action.type() == ActionType.SPIN_OFF) {
            spinOff(constituent, action, day);
        } else if (action.type() == ActionType.SHARES && !byWeight) {
            changeShares(constituent, action);
        } else if (action.type() == ActionType.FREE_FLOAT && !byWeight) {
            constituent.freeFloat = Exact.halfUp(
                    action.terms().amount(), facts.index().roundings().freeFloat());
        }
    }

    void applyWaitingShares(LocalDate nextDay) {
        for (TwinConstituent constituent : constituents.values()) {
            TwinConstituent.Waiting waiting = constituent.waiting;
            if (waiting != null && !waiting.from().isAfter(nextDay)) {
                constituent.shares = constituent.shares.multiply(waiting.ratio());
                constituent.capFactor =
                        Exact.divide(constituent.capFactor, waiting.keepsWeight() ? waiting.ratio() : ONE);
                constituent.waiting = null;
            }
        }
    }

    private void merge(TwinConstituent target, CorporateAction action, LocalDate day, List<CorporateAction> earlier) {
        String buyer = action.terms().other();
        constituents.remove(target.symbol);
        if (action.terms().held() == null) {
            return;
        }
        if (constituents.containsKey(buyer)) {
            gain(constituents.get(buyer), target, action);
        } else if (Boolean.TRUE.equals(action.terms().eligible())) {
            add(withFactorsOf(target, buyer, facts.ratio(action)).pricedAs(addition(buyer, day, earlier)));
        }
    }

    private void spinOff(TwinConstituent parent, CorporateAction action, LocalDate day) {
        TwinConstituent child = constituents.get(action.terms().other());
        if (child != null) {
            gain(child, parent, action);
        } else {
            child = withFactorsOf(parent, action.terms().other(), facts.ratio(action));
            child.close = facts.rounded(TwinConstituent.cost(action));
            child.closeDate = action.exDate().minusDays(1);
            child.parent = parent.symbol;
            child.closesLeft = Boolean.FALSE.equals(action.terms().eligible())
                    ? facts.index().actions().spinOffDays()
                    : 0;
            add(child);
        }
        parent.spinOff(action, child.price(), day);
    }

    private void gain(TwinConstituent constituent, TwinConstituent from, CorporateAction action) {
        BigDecimal indexShares =
                constituent.indexShares().add(from.indexShares().multiply(facts.ratio(action)));
        setShares(constituent, Exact.divide(indexShares, constituent.freeFloat.multiply(constituent.capFactor)));
    }

    private void changeShares(TwinConstituent constituent, CorporateAction action) {
        ShareUpdateRules rule = facts.index().actions().shareUpdates();
        if (rule == null) {
            setShares(constituent, action.terms().amount());
            return;
        }
        BigDecimal ratio = Exact.divide(action.terms().amount(), constituent.shares);
        LocalDate date = action.exDate();
        if (ratio.subtract(ONE).abs().compareTo(rule.threshold()) > 0) {
            constituent.waiting =
                    new TwinConstituent.Waiting(ratio, date.with(TemporalAdjusters.firstDayOfNextMonth()), false);
            return;
        }
        LocalDate review = date.datesUntil(date.plusYears(2))
                .filter(day -> day.equals(day.with(TemporalAdjusters.dayOfWeekInMonth(3, DayOfWeek.FRIDAY))))
                .filter(day -> rule.reviewMonths().contains(day.getMonth())
                        || rule.updateMonths().contains(day.getMonth()))
                .map(friday -> facts.scenario().days().shift(friday.plusDays(1), -1))
                .filter(close -> !close.isBefore(date))
                .findFirst()
                .orElseThrow();
        constituent.waiting = new TwinConstituent.Waiting(
                ratio, review.plusDays(1), rule.updateMonths().contains(review.getMonth()));
    }

    private static void setShares(TwinConstituent constituent, BigDecimal shares) {
        constituent.shares = shares;
        constituent.combined.clear();
    }

    private TwinConstituent withFactorsOf(TwinConstituent from, String symbol, BigDecimal ratio) {
        TwinConstituent constituent = new TwinConstituent(facts, symbol, from.shares.multiply(ratio));
        constituent.freeFloat = from.freeFloat;
        constituent.capFactor = from.capFactor;
        return constituent;
    }

    /** Returns one share at its latest close, adjusted by the rows since then and by some of tonight's. */
    private TwinConstituent addition(String symbol, LocalDate day, List<CorporateAction> overnight) {
        TwinConstituent constituent = new TwinConstituent(facts, symbol, ONE);
        constituent.takeClose(day);
        for (List<CorporateAction> rows : List.of(facts.actions(constituent.closeDate, day), overnight)) {
            for (CorporateAction row : rows) {
                if (row.symbol().equals(symbol) && DISTRIBUTIONS.contains(row.type())) {
                    constituent.distribute(row);
                } else if (row.symbol().equals(symbol) && row.type() == ActionType.SPIN_OFF) {
                    constituent.spinOff(row, facts.rounded(TwinConstituent.cost(row)), day);
                }
            }
        }
        return constituent;
    }
}
