package io.levelwire.gateway.review;

import static io.levelwire.engine.input.Refused.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.engine.review.Candidate;
import io.levelwire.engine.review.ReviewDates;
import io.levelwire.engine.rule.Blank;
import io.levelwire.engine.rule.Expression;
import io.levelwire.engine.rule.Kind;
import io.levelwire.engine.rule.Measure;
import io.levelwire.engine.rule.Scope;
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
        Universe.Row row,
        Candidate.Membership membership,
        ReviewDates dates,
        Map<String, Expression> definitions,
        TradingHistory history)
        implements Scope {
    @Override
    public Object value(String name, Kind kind) {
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
    public BigDecimal measure(Measure measure, List<Object> arguments) {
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
        return result.orElseThrow(() -> new Blank(""));
    }

    private Object defined(String name, Kind kind) {
        Expression definition = definitions.get(name);
        if (definition == null) {
            throw new Blank(name);
        }
        try {
            return definition.evaluate(this, kind);
        } catch (Blank blank) {
            // If the history has no value, the error names the column that could supply it.
            throw blank.name().isEmpty() ? new Blank(name) : blank;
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
