package io.levelwire.engine.futures;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.ExpiryRule;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.InstrumentRegistry;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The contracts of one root that an index rolls through.
 *
 * @param months the month codes of the contracts that it holds, such as {@code HMUZ}
 */
public record ContractChain(String root, String months, ExpiryRule expiry) {
    static final String MONTH_CODES = "FGHJKMNQUVXZ";

    /** How far a listed last trading day can be from the contract's month: crude oil's is before it, SOFR's after. */
    public static final int MAX_MONTHS_APART = 11;

    private static final int MAX_ROOT_BYTES = 16;

    /** The VIX looks this far ahead, so its futures settle that long before the options that it is made of. */
    private static final int VIX_DAYS = 30;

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

    /** Tells whether it has no expiry rule, so that only listings give its last trading days. */
    public boolean isListed() {
        return expiry == ExpiryRule.LISTED;
    }

    /** Returns the last trading day that is listed under any of a contract's symbols, if it is within a year of its month. */
    @Nullable
    LocalDate listedLastTrade(YearMonth month, InstrumentRegistry instruments) {
        return Stream.of(4, 2, 1)
                .flatMap(digits -> Stream.ofNullable(instruments.find(symbol(month, digits))))
                .flatMap(named -> Stream.ofNullable(named.listing().lastTrade()))
                .filter(date -> Math.abs(ChronoUnit.MONTHS.between(month, YearMonth.from(date))) <= MAX_MONTHS_APART)
                .findFirst()
                .orElse(null);
    }

    /** Returns the refusal of a contract that is needed, and has neither a rule nor a listing. */
    RefusalException unlisted(YearMonth month) {
        return new RefusalException(
                RefusalReason.INCONSISTENT,
                symbol(month, 4) + " is needed and is not listed: give its last_trade in instruments.csv");
    }

    /** Returns a contract's last trading day by the rule, or throws {@link RefusalException} if there is no rule. */
    public LocalDate lastTrade(YearMonth month, TradingCalendar calendar) {
        return switch (expiry) {
            case THIRD_FRIDAY -> calendar.onOrBefore(nth(3, DayOfWeek.FRIDAY, month));

            case BEFORE_THIRD_WEDNESDAY -> calendar.shift(nth(3, DayOfWeek.WEDNESDAY, month), -2);
            case LAST_FRIDAY -> calendar.onOrBefore(nth(-1, DayOfWeek.FRIDAY, month));
            case VIX ->
                calendar.onOrBefore(calendar.onOrBefore(nth(3, DayOfWeek.FRIDAY, month.plusMonths(1)))
                        .minusDays(VIX_DAYS));
            case LISTED -> throw unlisted(month);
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
