package io.levelwire.engine.twin;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.refdata.Listing;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/** The actions, taxes and FX rates that a scenario gives its equity index. */
record EquityFacts(Scenario scenario, EquityDefinition index) {
    private static final TickHistory NO_TICKS = new TickHistory(List.of(), 0);

    /** Returns the basket's actions that go ex after one day, up to and including another, in file order. */
    List<CorporateAction> actions(LocalDate after, LocalDate through) {
        return scenario.all(CorporateAction.class).stream()
                .filter(action -> action.basket().isEmpty() || action.basket().equals(index.basket()))
                .filter(action ->
                        action.exDate().isAfter(after) && !action.exDate().isAfter(through))
                .toList();
    }

    /** Returns the part of a cash dividend that the index reinvests. */
    BigDecimal reinvested(CorporateAction action) {
        return action.type() == ActionType.SPECIAL_DIVIDEND || index.dividends().returns() != EquityReturn.PRICE
                ? afterTax(action)
                : BigDecimal.ZERO;
    }

    /** Returns B / A, less any tax that is withheld in shares. */
    BigDecimal ratio(CorporateAction action) {
        BigDecimal ratio =
                Exact.divide(action.terms().received(), action.terms().held());
        boolean taxable = action.type() == ActionType.STOCK_DIVIDEND || action.type() == ActionType.SPIN_OFF;
        return taxable && index.dividends().taxesStock() && action.terms().tax() != null
                ? ratio.multiply(afterTax(action))
                : ratio;
    }

    BigDecimal rounded(BigDecimal price) {
        return Exact.halfUp(price, index.roundings().price());
    }

    BigDecimal fixing(String symbol, LocalDate day) {
        return fx(symbol, day, NO_TICKS);
    }

    private BigDecimal afterTax(CorporateAction action) {
        if (index.dividends().returns() == EquityReturn.GROSS) {
            return BigDecimal.ONE;
        }
        BigDecimal rate = Objects.requireNonNullElse(
                action.terms().tax(),
                index.dividends()
                        .withholding()
                        .getOrDefault(listing(action.symbol()).country(), BigDecimal.ZERO));
        BigDecimal franked = Objects.requireNonNullElse(action.terms().franked(), BigDecimal.ZERO);
        return BigDecimal.ONE.subtract(rate.multiply(BigDecimal.ONE.subtract(franked)));
    }

    /** The direct pair, else the inverse, else the cross through USD. */
    BigDecimal fx(String symbol, LocalDate fixedThrough, TickHistory seen) {
        String from = listing(symbol).currency();
        String to = index.terms().currency();
        if (from.isEmpty() || from.equals(to)) {
            return BigDecimal.ONE;
        }
        BigDecimal factor = leg(from, to, fixedThrough, seen)
                .orElseGet(() -> leg(from, "USD", fixedThrough, seen)
                        .orElseThrow()
                        .multiply(leg("USD", to, fixedThrough, seen).orElseThrow()));
        return Exact.halfUp(factor, index.roundings().fx());
    }

    private Optional<BigDecimal> leg(String from, String to, LocalDate fixedThrough, TickHistory seen) {
        return rate(from + "/" + to, fixedThrough, seen)
                .or(() -> rate(to + "/" + from, fixedThrough, seen).map(rate -> Exact.divide(BigDecimal.ONE, rate)));
    }

    private Optional<BigDecimal> rate(String pair, LocalDate fixedThrough, TickHistory seen) {
        NavigableMap<LocalDate, BigDecimal> fixings = new TreeMap<>(scenario.closes(pair, fixedThrough));
        fixings.putAll(scenario.closes(pair + "@" + index.prices().fixing(), fixedThrough));
        return seen.rate(pair).or(() -> Optional.ofNullable(fixings.lastEntry()).map(Map.Entry::getValue));
    }

    Listing listing(String symbol) {
        return scenario.all(Listing.class).stream()
                .filter(listing -> listing.symbol().equals(symbol))
                .findFirst()
                .orElseThrow();
    }
}
