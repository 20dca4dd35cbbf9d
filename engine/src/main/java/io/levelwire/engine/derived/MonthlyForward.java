package io.levelwire.engine.derived;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;

/** The one-month forward that a hedged index sells at each month's last close. */
final class MonthlyForward {
    private MonthlyForward() {}

    /** Returns the canonical symbol of a pair's forward, which is empty if there is none. */
    static String symbol(String forward, CurrencyPair fx) {
        String symbol = forward.isEmpty() ? "" : InputFields.symbol(forward);
        require(
                symbol.isEmpty() || symbol.startsWith(fx.base() + "/" + fx.quote() + "@"),
                "forward must be the pair of fx with a suffix, as in USD/KRW@1M");
        return symbol;
    }

    /** Returns (D − d) / D, where d is the day of the month and D that of its last business day. */
    static BigDecimal shareToRun(LocalDate day, FormulaInputs inputs) {
        LocalDate end = YearMonth.from(day).atEndOfMonth();
        if (inputs.version().get().has(RuleChange.HEDGES_RUN_TO_THE_LAST_CLOSE)) {
            TradingCalendar calendar = inputs.calendar();
            while (end.isAfter(day) && calendar.knows(end) && !calendar.isBusinessDay(end)) {
                end = end.minusDays(1);
            }
        }
        return DecimalMath.over(end.getDayOfMonth() - day.getDayOfMonth(), end.getDayOfMonth());
    }
}
