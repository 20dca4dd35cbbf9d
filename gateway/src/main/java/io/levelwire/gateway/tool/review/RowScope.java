package io.levelwire.gateway.tool.review;

import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.gateway.tool.review.expression.Expression;
import io.levelwire.gateway.tool.review.expression.ExpressionScope;
import io.levelwire.gateway.tool.review.expression.HistoryMeasure;
import io.levelwire.gateway.tool.review.expression.MissingValueException;
import io.levelwire.gateway.tool.review.expression.ValueType;
import io.levelwire.gateway.tool.review.history.CloseHistory;
import io.levelwire.gateway.tool.review.history.TradingHistory;
import io.levelwire.gateway.tool.review.history.VolumeHistory;
import io.levelwire.gateway.tool.review.history.WeightingBasis;
import io.levelwire.gateway.tool.review.step.Candidate;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The values that rules can read for one candidate: its cells, the methodology's computed columns, and its history. */
record RowScope(UniverseFile.Row row, Candidate.Membership membership, ReviewFacts facts) implements ExpressionScope {
    private static final int MAX_COUNT = 12;

    @Override
    public Object value(String name, ValueType kind) {
        return switch (name) {
            case "symbol" -> row.symbol().toLowerCase(Locale.ROOT);
            case "cycle" -> facts.dates().cycle();
            case "member" -> membership.member();
            case "sibling_member" -> membership.inSibling();
            case "company_member" ->
                membership.member()
                        || membership.inSibling()
                        || facts.heldCompanies().contains(row.cells().getOrDefault(ReviewKeys.COMPANY, ""));
            case "replaced" -> facts.replaced().contains(row.symbol());
            default ->
                row.cells().containsKey(name) ? requireNonNull(row.cells().get(name)) : defined(name, kind);
        };
    }

    @Override
    public String meaning(String name, String word) {
        return facts.plan().words().meaning(name, word).orElse(word);
    }

    @Override
    public BigDecimal measure(HistoryMeasure measure, List<Object> arguments) {
        return measured(measure, arguments).orElseThrow(() -> new MissingValueException(row.symbol(), ""));
    }

    private Optional<BigDecimal> measured(HistoryMeasure measure, List<Object> arguments) {
        String symbol = row.symbol();
        VolumeHistory volumes = facts.history().volumes();
        WeightingBasis weighting = facts.history().weighting();
        CloseHistory closes = facts.history().closes();
        return switch (measure) {
            case PRESENCE_OVER -> volumes.presence(symbol, days(arguments, 0));
            case VALUE_OVER ->
                volumes.meanValue(symbol, days(arguments, 0), days(arguments, 1), (value, day) -> Optional.of(value));
            case USD_VALUE_OVER ->
                volumes.meanValue(
                        symbol,
                        days(arguments, 0),
                        days(arguments, 1),
                        (value, day) -> closes.inDollars(row.listing(), value, day));
            case QUANTITY_OVER -> volumes.meanQuantity(symbol, days(arguments, 0));
            case LOWEST_MONTH ->
                volumes.lowestMonth(
                        symbol,
                        count(arguments, 0, 1),
                        count(arguments, 1, 0),
                        facts.calendar().businessDays());
            case PRICE_OVER -> volumes.meanPrice(symbol, days(arguments, 0));
            case DIVIDENDS_OVER -> facts.history().dividends().sum(row.listing(), days(arguments, 0));
            case DIVIDEND_CUT_OVER -> facts.history().dividends().cut(row.listing(), days(arguments, 0));
            case WEIGHTING_CLOSE -> weighting.close(symbol);
            case WEIGHTING_CARRY -> Optional.of(weighting.carried(symbol, number(arguments, 0)));
            case WEIGHTING_FLOAT_CHANGE ->
                Optional.of(weighting.floatChange(symbol, number(arguments, 0), number(arguments, 1)));
            case WEIGHTING_REMOVALS -> Optional.of(BigDecimal.valueOf(weighting.removals(symbol)));
            case ROUNDED_FLOAT -> Optional.of(weighting.rounded(number(arguments, 0)));
            case IN_USD -> closes.inDollars(row.listing(), number(arguments, 0), facts.date());
            case CYCLE_DAYS ->
                facts.calendar()
                        .cycleStart(facts.date(), count(arguments, 0, 1))
                        .map(this::daysSince);
            case DAYS_SINCE -> Optional.of(daysSince((LocalDate) arguments.get(0)));
            case MONTHS_SINCE ->
                Optional.of(BigDecimal.valueOf(ChronoUnit.MONTHS.between(
                        YearMonth.from((LocalDate) arguments.get(0)),
                        YearMonth.from(facts.dates().effective()))));
        };
    }

    private BigDecimal daysSince(LocalDate day) {
        return BigDecimal.valueOf(ChronoUnit.DAYS.between(day, facts.date()));
    }

    private Object defined(String name, ValueType kind) {
        Expression definition = facts.plan().methodology().columns().get(name);
        if (definition == null) {
            throw new MissingValueException(row.symbol(), name);
        }
        try {
            return definition.evaluate(this, kind);
        } catch (MissingValueException blank) {
            // If the history has no value, the error names the column that could supply it.
            throw blank.column.isEmpty() ? new MissingValueException(row.symbol(), name) : blank;
        }
    }

    private static int days(List<Object> arguments, int at) {
        BigDecimal days = number(arguments, at);
        require(
                days.signum() >= 0 && days.compareTo(BigDecimal.valueOf(TradingHistory.MAX_DAYS / 2)) <= 0,
                "a span must be from 0 to " + TradingHistory.MAX_DAYS / 2 + " days");
        return days.intValue();
    }

    private static int count(List<Object> arguments, int at, int least) {
        BigDecimal count = number(arguments, at);
        require(
                count.compareTo(BigDecimal.valueOf(least)) >= 0 && count.compareTo(BigDecimal.valueOf(MAX_COUNT)) <= 0,
                "a number of months or cycles must be from " + least + " to " + MAX_COUNT);
        return count.intValue();
    }

    private static BigDecimal number(List<Object> arguments, int at) {
        return (BigDecimal) arguments.get(at);
    }
}
