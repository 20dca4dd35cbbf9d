package io.levelwire.engine.futures;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.ExpiryRule;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.input.InputFields;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.time.temporal.TemporalAdjusters;
import java.util.regex.Pattern;

/**
 * The contracts of one root that an index rolls through.
 *
 * @param months the month codes of the contracts that it holds, such as {@code HMUZ}
 */
public record ContractChain(String root, String months, ExpiryRule expiry) {
    static final String MONTH_CODES = "FGHJKMNQUVXZ";

    private static final int MAX_ROOT_BYTES = 16;

    public ContractChain {
        root = InputFields.symbol(InputFields.text("root", InputFields.required("root", root), MAX_ROOT_BYTES));
        months = Symbols.canonical(months);
        require(
                !months.isEmpty()
                        && months.chars().allMatch(code -> MONTH_CODES.indexOf(code) >= 0)
                        && months.chars().distinct().count() == months.length(),
                "months must be distinct codes out of FGHJKMNQUVXZ");
        InputFields.known(expiry);
    }

    public YearMonth after(YearMonth month) {
        return step(month, 1);
    }

    YearMonth before(YearMonth month) {
        return step(month, -1);
    }

    /** Tells whether a symbol is the root, or is spelt as one of its contracts. */
    public boolean names(String symbol) {
        return symbol.matches(Pattern.quote(root) + "([" + months + "]([0-9]{1,2}|[0-9]{4}))?");
    }

    boolean delivers(Month month) {
        return months.indexOf(code(month)) >= 0;
    }

    public String symbol(YearMonth month, int yearDigits) {
        String year = Integer.toString(month.getYear());
        return root + code(month.getMonth()) + year.substring(year.length() - yearDigits);
    }

    /** Returns a contract's last trading day by the rule. */
    public LocalDate lastTrade(YearMonth month, TradingCalendar calendar) {
        return switch (expiry) {
            case THIRD_FRIDAY -> calendar.onOrBefore(nth(3, DayOfWeek.FRIDAY, month));

            case BEFORE_THIRD_WEDNESDAY -> calendar.shift(nth(3, DayOfWeek.WEDNESDAY, month), -2);
            case LAST_FRIDAY -> calendar.onOrBefore(nth(-1, DayOfWeek.FRIDAY, month));
            default -> throw new IllegalStateException("expiry rule " + expiry);
        };
    }

    private YearMonth step(YearMonth from, int direction) {
        YearMonth month = from.plusMonths(direction);
        while (!delivers(month.getMonth())) {
            month = month.plusMonths(direction);
        }
        return month;
    }

    private static char code(Month month) {
        return MONTH_CODES.charAt(month.getValue() - 1);
    }

    private static LocalDate nth(int ordinal, DayOfWeek day, YearMonth month) {
        return month.atDay(1).with(TemporalAdjusters.dayOfWeekInMonth(ordinal, day));
    }
}
