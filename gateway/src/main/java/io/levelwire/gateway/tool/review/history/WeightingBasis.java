package io.levelwire.gateway.tool.review.history;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.series.RoundingRules;
import io.levelwire.engine.refdata.Listing;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Brings the universe's figures to the weighting day. Prices are per share of the review's date, because the engine
 * applies the same actions to the composition's shares.
 */
public final class WeightingBasis {
    private final ActionHistory actions;
    private final CloseHistory closes;
    private final RoundingRules roundings;
    private final LocalDate date;
    private final LocalDate weightingDay;

    WeightingBasis(
            ActionHistory actions,
            CloseHistory closes,
            RoundingRules roundings,
            LocalDate date,
            LocalDate weightingDay) {
        this.actions = actions;
        this.closes = closes;
        this.roundings = roundings;
        this.date = date;
        this.weightingDay = weightingDay;
    }

    /** Returns what one share has become worth, at the latest close up to the weighting day. */
    public Optional<BigDecimal> close(String symbol) {
        Map.Entry<LocalDate, BigDecimal> close = closes.upToWeightingDay(symbol).lastEntry();
        // A close from before the review date is older than the universe's own price.
        return close == null
                        || !closes.reaches(weightingDay)
                        || (close.getKey().isBefore(date) && !date.isAfter(weightingDay))
                ? Optional.empty()
                : Optional.of(valuePerShare(symbol, close.getValue(), close.getKey()));
    }

    /** Returns the same for a price of the review's date. */
    public BigDecimal carried(String symbol, BigDecimal price) {
        return valuePerShare(symbol, price, date);
    }

    /** Returns the factor by which new share counts and free floats change the floating shares. */
    public BigDecimal floatChange(String symbol, BigDecimal shares, BigDecimal freeFloat) {
        BigDecimal distributed = BigDecimal.ONE;
        BigDecimal count = shares;
        BigDecimal floating = freeFloat;
        for (CorporateAction action : actions.between(symbol, date, weightingDay)) {
            switch (action.type()) {
                case SHARES -> count = over(requireNonNull(action.terms().amount()), distributed);
                case FREE_FLOAT -> floating = requireNonNull(action.terms().amount());
                default -> distributed = times(distributed, shareFactor(action, closeBefore(action)));
            }
        }
        BigDecimal before = times(shares, rounded(freeFloat));
        return before.signum() == 0 ? BigDecimal.ONE : over(times(count, rounded(floating)), before);
    }

    /** Returns a free float as the index rounds it. */
    public BigDecimal rounded(BigDecimal freeFloat) {
        return DecimalMath.round(freeFloat, roundings.freeFloat());
    }

    /** Counts the actions that take a company out of every index after the review's date, up to the weighting day. */
    public long removals(String symbol) {
        return actions.between(symbol, date, weightingDay).stream()
                .filter(action -> action.effect().removesConstituent())
                .count();
    }

    private BigDecimal valuePerShare(String symbol, BigDecimal known, LocalDate knownOn) {
        BigDecimal price = known;
        BigDecimal shares = BigDecimal.ONE;
        for (CorporateAction action : actions.between(
                symbol, knownOn.isBefore(date) ? knownOn : date, date.isAfter(weightingDay) ? date : weightingDay)) {
            boolean isInPrice = !action.exDate().isAfter(knownOn);
            BigDecimal factor = shareFactor(action, isInPrice ? closeBefore(action) : price);
            if (!isInPrice) {
                BigDecimal cost =
                        isOffer(action) ? Objects.requireNonNullElse(offer(action), BigDecimal.ZERO) : BigDecimal.ZERO;
                price = over(plus(price, times(minus(factor, BigDecimal.ONE), cost)), factor);
            }
            if (action.exDate().isAfter(date)) {
                shares = times(shares, factor);
            }
        }
        return times(price, shares);
    }

    /** As in the engine, a later close stands in if there is none before the ex-date. */
    private @Nullable BigDecimal closeBefore(CorporateAction action) {
        NavigableMap<LocalDate, BigDecimal> prices = closes.upToWeightingDay(action.symbol());
        Map.Entry<LocalDate, BigDecimal> before = prices.lowerEntry(action.exDate());
        return prices.isEmpty() ? null : (before == null ? prices.lastEntry() : before).getValue();
    }

    /** Returns how many shares one becomes. An offer counts if its price is better than the share's, or that is unknown. */
    private BigDecimal shareFactor(CorporateAction action, @Nullable BigDecimal cumPrice) {
        BigDecimal offer = isOffer(action) ? offer(action) : null;
        if (offer == null) {
            return action.sharesPerShare();
        }
        BigDecimal change = action.type() == ActionType.RIGHTS
                ? action.terms().ratio()
                : action.terms().ratio().negate();
        return cumPrice == null || cumPrice.compareTo(offer) == change.signum()
                ? plus(BigDecimal.ONE, change)
                : BigDecimal.ONE;
    }

    /** Without a fixing for its currency the engine refuses an offer, so it counts as having no price. */
    private @Nullable BigDecimal offer(CorporateAction action) {
        Listing company = new Listing(action.symbol(), "", "", null);
        return Optional.ofNullable(action.terms().price())
                .flatMap(price ->
                        closes.inOwnCurrency(company, price, action.terms().currency(), action.exDate()))
                .orElse(null);
    }

    private static boolean isOffer(CorporateAction action) {
        return action.type() == ActionType.RIGHTS || action.type() == ActionType.BUYBACK;
    }
}
