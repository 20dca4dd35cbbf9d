package io.levelwire.engine.twin;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.action.CorporateAction;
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

/** The twin's members, and what each action does to them. It refuses nothing: scenarios hold only valid actions. */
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

    final Map<String, TwinConstituent> members = new TreeMap<>();
    private final EquityFacts facts;
    private final boolean byWeight;

    TwinBasket(EquityFacts facts, boolean byWeight) {
        this.facts = facts;
        this.byWeight = byWeight;
    }

    void add(TwinConstituent member) {
        members.put(member.symbol, member);
    }

    BigDecimal value(LocalDate day) {
        return members.values().stream().map(member -> member.value(day)).reduce(ZERO, BigDecimal::add);
    }

    /** Returns the member, or else one share of the newcomer. */
    TwinConstituent priced(String symbol, LocalDate day) {
        return members.containsKey(symbol) ? members.get(symbol) : newcomer(symbol, day, List.of());
    }

    /** Returns a composition's shares after the actions since its date, at this basket's prices. */
    TwinBasket sharesOf(Composition composition, LocalDate day) {
        RoundingRules places = facts.index().roundings();
        TwinBasket adjusted = new TwinBasket(facts, false);
        for (Composition.Constituent given : composition.constituents()) {
            TwinConstituent member = new TwinConstituent(facts, given.symbol(), given.amount());
            member.freeFloat = Exact.halfUp(given.freeFloat(), places.freeFloat());
            member.capFactor = Exact.halfUp(given.capFactor(), places.capFactor());
            member.close = priced(given.symbol(), day).price();
            adjusted.add(member);
        }
        for (CorporateAction action : facts.actions(composition.date(), day)) {
            TwinConstituent member = adjusted.members.get(action.symbol());
            if (member != null && action.type() == ActionType.SHARES) {
                setShares(member, action.terms().amount());
            } else {
                adjusted.apply(action, day, List.of());
            }
            // A spun-off company that does not qualify is no part of a composition.
            adjusted.members.values().removeIf(spunOff -> spunOff.closesLeft > 0);
        }
        TwinBasket basket = new TwinBasket(facts, false);
        for (TwinConstituent source : adjusted.members.values()) {
            basket.add(withFactorsOf(source, source.symbol, ONE).pricedAs(priced(source.symbol, day)));
        }
        return basket;
    }

    /** Applies a row after a day's close, given the rows of that night before it. */
    void apply(CorporateAction action, LocalDate day, List<CorporateAction> earlier) {
        TwinConstituent member = members.get(action.symbol());
        if (member == null) {
            return;
        }
        if (DISTRIBUTIONS.contains(action.type())) {
            member.distribute(action);
        } else if (DELETIONS.contains(action.type())) {
            members.remove(member.symbol);
        } else if (action.type() == ActionType.MERGER) {
            merge(member, action, day, earlier);
        } else if (action.type() == ActionType.SPIN_OFF) {
            spinOff(member, action, day);
        } else if (action.type() == ActionType.SHARES && !byWeight) {
            changeShares(member, action);
        } else if (action.type() == ActionType.FREE_FLOAT && !byWeight) {
            member.freeFloat = Exact.halfUp(
                    action.terms().amount(), facts.index().roundings().freeFloat());
        }
    }

    void applyWaitingShares(LocalDate nextDay) {
        for (TwinConstituent member : members.values()) {
            TwinConstituent.Waiting waiting = member.waiting;
            if (waiting != null && !waiting.from().isAfter(nextDay)) {
                member.shares = member.shares.multiply(waiting.ratio());
                member.capFactor = Exact.divide(member.capFactor, waiting.keepsWeight() ? waiting.ratio() : ONE);
                member.waiting = null;
            }
        }
    }

    private void merge(TwinConstituent target, CorporateAction action, LocalDate day, List<CorporateAction> earlier) {
        String buyer = action.terms().other();
        members.remove(target.symbol);
        if (action.terms().held() == null) {
            return;
        }
        if (members.containsKey(buyer)) {
            gain(members.get(buyer), target, action);
        } else if (Boolean.TRUE.equals(action.terms().eligible())) {
            add(withFactorsOf(target, buyer, facts.ratio(action)).pricedAs(newcomer(buyer, day, earlier)));
        }
    }

    private void spinOff(TwinConstituent parent, CorporateAction action, LocalDate day) {
        TwinConstituent child = members.get(action.terms().other());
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

    private void gain(TwinConstituent member, TwinConstituent from, CorporateAction action) {
        BigDecimal indexShares = member.indexShares().add(from.indexShares().multiply(facts.ratio(action)));
        setShares(member, Exact.divide(indexShares, member.freeFloat.multiply(member.capFactor)));
    }

    private void changeShares(TwinConstituent member, CorporateAction action) {
        ShareUpdateRules rule = facts.index().actions().shareUpdates();
        if (rule == null) {
            setShares(member, action.terms().amount());
            return;
        }
        BigDecimal ratio = Exact.divide(action.terms().amount(), member.shares);
        LocalDate date = action.exDate();
        if (ratio.subtract(ONE).abs().compareTo(rule.threshold()) > 0) {
            member.waiting = new TwinConstituent.Waiting(ratio, date.with(TemporalAdjusters.firstDayOfNextMonth()), false);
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
        member.waiting = new TwinConstituent.Waiting(
                ratio, review.plusDays(1), rule.updateMonths().contains(review.getMonth()));
    }

    private static void setShares(TwinConstituent member, BigDecimal shares) {
        member.shares = shares;
        member.combined.clear();
    }

    private TwinConstituent withFactorsOf(TwinConstituent from, String symbol, BigDecimal ratio) {
        TwinConstituent member = new TwinConstituent(facts, symbol, from.shares.multiply(ratio));
        member.freeFloat = from.freeFloat;
        member.capFactor = from.capFactor;
        return member;
    }

    /** Returns one share at its latest close, adjusted by the rows since then and by some of tonight's. */
    private TwinConstituent newcomer(String symbol, LocalDate day, List<CorporateAction> overnight) {
        TwinConstituent member = new TwinConstituent(facts, symbol, ONE);
        member.takeClose(day);
        for (List<CorporateAction> rows : List.of(facts.actions(member.closeDate, day), overnight)) {
            for (CorporateAction row : rows) {
                if (row.symbol().equals(symbol) && DISTRIBUTIONS.contains(row.type())) {
                    member.distribute(row);
                } else if (row.symbol().equals(symbol) && row.type() == ActionType.SPIN_OFF) {
                    member.spinOff(row, facts.rounded(TwinConstituent.cost(row)), day);
                }
            }
        }
        return member;
    }
}
