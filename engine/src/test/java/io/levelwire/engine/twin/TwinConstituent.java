package io.levelwire.engine.twin;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.CorporateAction;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * One constituent of the twin's basket. Its price is recalculated from its close and every action that has gone ex since.
 */
final class TwinConstituent {
    /** What some rows do to a price and to a share count. */
    record Effect(LocalDate exDate, UnaryOperator<BigDecimal> price, BigDecimal shareFactor) {}

    /** A change of shares that waits for a date. */
    record Waiting(BigDecimal ratio, LocalDate from, boolean keepsWeight) {}

    final String symbol;
    BigDecimal shares;
    BigDecimal freeFloat = ONE;
    BigDecimal capFactor = ONE;
    LocalDate closeDate = LocalDate.MIN;
    BigDecimal close = ZERO;
    String parent = "";

    /** The closes that a spun-off company has left, or 0 if it stays. */
    int closesLeft;

    Waiting waiting;
    final List<Effect> effects = new ArrayList<>();

    /** The rows behind the last effect, while more may be combined with them. */
    final List<CorporateAction> combined = new ArrayList<>();

    private final EquityFacts facts;

    TwinConstituent(EquityFacts facts, String symbol, BigDecimal shares) {
        this.facts = facts;
        this.symbol = symbol;
        this.shares = shares;
    }

    BigDecimal indexShares() {
        return shares.multiply(freeFloat).multiply(capFactor);
    }

    BigDecimal price() {
        BigDecimal price = close;
        for (Effect effect : effects) {
            price = effect.exDate().isAfter(closeDate) ? effect.price().apply(price) : price;
        }
        return price;
    }

    BigDecimal value(LocalDate day) {
        return indexShares().multiply(price()).multiply(facts.fixing(symbol, day));
    }

    void takeClose(LocalDate through) {
        Map.Entry<LocalDate, BigDecimal> latest =
                facts.scenario().closes(symbol, through).lastEntry();
        if (latest != null && latest.getKey().isAfter(closeDate)) {
            closeDate = latest.getKey();
            close = facts.rounded(latest.getValue());
        }
    }

    TwinConstituent pricedAs(TwinConstituent other) {
        closeDate = other.closeDate;
        close = other.close;
        effects.addAll(other.effects);
        return this;
    }

    TwinConstituent scaledBy(BigDecimal scale) {
        TwinConstituent scaled =
                new TwinConstituent(facts, symbol, indexShares().multiply(scale)).pricedAs(this);
        scaled.parent = parent;
        scaled.closesLeft = closesLeft;
        return scaled;
    }

    /** Applies a row that concerns this constituent's price and shares alone. */
    void distribute(CorporateAction action) {
        if (!facts.index().actions().combinesSameDay()) {
            add(alone(action, price()));
            return;
        }
        if (!combined.isEmpty() && combined.get(0).exDate().equals(action.exDate())) {
            shares = Exact.divide(shares, effects.remove(effects.size() - 1).shareFactor());
        } else {
            combined.clear();
        }
        combined.add(action);
        add(together(List.copyOf(combined), price()));
    }

    /** Takes the value of a spun-off company's shares off the price. */
    void spinOff(CorporateAction action, BigDecimal otherPrice, LocalDate day) {
        BigDecimal value = Exact.divide(
                facts.ratio(action)
                        .multiply(otherPrice)
                        .multiply(facts.fixing(action.terms().other(), day)),
                facts.fixing(symbol, day));
        add(new Effect(action.exDate(), p -> p.subtract(value), ONE));
        combined.clear();
    }

    private void add(Effect effect) {
        effects.add(effect);
        shares = shares.multiply(effect.shareFactor());
    }

    /** The table of actions, with r = B / A. */
    private Effect alone(CorporateAction action, BigDecimal priceBefore) {
        LocalDate date = action.exDate();
        BigDecimal r = action.terms().held() == null ? ZERO : facts.ratio(action);
        return switch (action.type()) {
            case DIVIDEND, SPECIAL_DIVIDEND, TREASURY_DIVIDEND ->
                new Effect(date, p -> p.subtract(cash(action, p)), ONE);
            case SPLIT -> new Effect(date, p -> Exact.divide(p, r), r);
            case STOCK_DIVIDEND -> new Effect(date, p -> Exact.divide(p, ONE.add(r)), ONE.add(r));
            default -> {
                BigDecimal taken = subscribed(action, priceBefore);
                yield new Effect(
                        date, p -> Exact.divide(p.add(taken.multiply(cost(action))), ONE.add(taken)), ONE.add(taken));
            }
        };
    }

    /** P_ex = (P + subscribed × cost − cash) / (1 + bonus + subscribed) / the product of the splits. */
    private Effect together(List<CorporateAction> rows, BigDecimal priceBefore) {
        BigDecimal factor = rows.stream()
                .map(row -> bonus(row).add(subscribed(row, priceBefore)))
                .reduce(ONE, BigDecimal::add)
                .multiply(rows.stream()
                        .filter(row -> row.type() == ActionType.SPLIT)
                        .map(facts::ratio)
                        .reduce(ONE, BigDecimal::multiply));
        UnaryOperator<BigDecimal> price = p -> Exact.divide(
                rows.stream()
                        .map(row ->
                                subscribed(row, priceBefore).multiply(cost(row)).subtract(cash(row, p)))
                        .reduce(p, BigDecimal::add),
                factor);
        return new Effect(rows.get(0).exDate(), price, factor);
    }

    private BigDecimal cash(CorporateAction row, BigDecimal price) {
        BigDecimal gross =
                switch (row.type()) {
                    case DIVIDEND, SPECIAL_DIVIDEND ->
                        Objects.requireNonNullElse(row.terms().amount(), ZERO);
                    case TREASURY_DIVIDEND -> Exact.divide(price.multiply(facts.ratio(row)), ONE.add(facts.ratio(row)));
                    default -> ZERO;
                };
        return gross.multiply(facts.reinvested(row));
    }

    private BigDecimal bonus(CorporateAction row) {
        return row.type() == ActionType.STOCK_DIVIDEND ? facts.ratio(row) : ZERO;
    }

    /** Returns the shares bought for each one held, or sold if negative. Holders act only if it pays. */
    private BigDecimal subscribed(CorporateAction row, BigDecimal price) {
        int offer = row.terms().price() == null ? 0 : row.terms().price().compareTo(price);
        return switch (row.type()) {
            case RIGHTS -> offer < 0 ? facts.ratio(row) : ZERO;
            case BUYBACK -> offer > 0 ? facts.ratio(row).negate() : ZERO;
            default -> ZERO;
        };
    }

    static BigDecimal cost(CorporateAction row) {
        return Objects.requireNonNullElse(row.terms().price(), ZERO);
    }
}
