package io.levelwire.gateway.tool.review;

import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.gateway.tool.review.expression.Expression;
import io.levelwire.gateway.tool.review.expression.ExpressionScope;
import io.levelwire.gateway.tool.review.expression.HistoryMeasure;
import io.levelwire.gateway.tool.review.expression.MissingValueException;
import io.levelwire.gateway.tool.review.expression.ValueType;
import io.levelwire.gateway.tool.review.step.Candidate;
import io.levelwire.gateway.tool.review.step.ReviewDates;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The values that rules can read for one candidate: its cells, the methodology's computed columns, and its history. */
record RowScope(
        UniverseFile.Row row,
        Candidate.Membership membership,
        ReviewDates dates,
        Map<String, Expression> definitions,
        TradingHistory history)
        implements ExpressionScope {
    @Override
    public Object value(String name, ValueType kind) {
        return switch (name) {
            case "symbol" -> row.symbol().toLowerCase(Locale.ROOT);
            case "cycle" -> dates.cycle();
            case "member" -> membership.member();
            case "sibling_member" -> membership.inSibling();
            default ->
                row.cells().containsKey(name) ? requireNonNull(row.cells().get(name)) : defined(name, kind);
        };
    }

    @Override
    public BigDecimal measure(HistoryMeasure measure, List<Object> arguments) {
        Optional<BigDecimal> result =
                switch (measure) {
                    case PRESENCE_OVER -> history.presence(row.symbol(), days(arguments, 0));
                    case VALUE_OVER -> history.meanValue(row.symbol(), days(arguments, 0), days(arguments, 1));
                    case PRICE_OVER -> history.meanPrice(row.symbol(), days(arguments, 0));
                    case DIVIDENDS_OVER -> history.dividends(row.symbol(), days(arguments, 0));
                    case WEIGHTING_CLOSE -> history.weightingClose(row.symbol());
                    case IN_USD -> history.inDollars(row.listing(), (BigDecimal) arguments.get(0));
                    case DAYS_SINCE -> Optional.of(history.daysSince((LocalDate) arguments.get(0)));
                    case MONTHS_SINCE ->
                        Optional.of(BigDecimal.valueOf(ChronoUnit.MONTHS.between(
                                YearMonth.from((LocalDate) arguments.get(0)), YearMonth.from(dates.effective()))));
                };
        return result.orElseThrow(() -> new MissingValueException(row.symbol(), ""));
    }

    private Object defined(String name, ValueType kind) {
        Expression definition = definitions.get(name);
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
        BigDecimal days = (BigDecimal) arguments.get(at);
        require(
                days.signum() >= 0 && days.compareTo(BigDecimal.valueOf(TradingHistory.MAX_DAYS / 2)) <= 0,
                "a span must be from 0 to " + TradingHistory.MAX_DAYS / 2 + " days");
        return days.intValue();
    }
}
