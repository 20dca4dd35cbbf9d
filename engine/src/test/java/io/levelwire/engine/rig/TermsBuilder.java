package io.levelwire.engine.rig;

import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.engine.calendar.HoursRule;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.definition.Cadence;
import io.levelwire.engine.definition.DatedTerms;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.definition.LevelPrecision;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;

/**
 * Terms that default to dollars, weekdays from 09:00 to 17:00 UTC, hourly cycles, and 1000.00 on {@link #BASE_DATE}.
 */
public final class TermsBuilder {
    /** A Tuesday. */
    public static final String BASE_DATE = "2024-01-02";

    private final String id;
    private final List<DatedTerms> changes = new ArrayList<>();
    private String currency = "USD";
    private String calendar = "WEEKDAYS";
    private String timeZone = "UTC";
    private int openSecond = 9 * 3600;
    private int closeSecond = 17 * 3600;
    private Duration interval = Duration.ofHours(1);
    private boolean onChange;
    private int cutOffSeconds = TradingHours.SECONDS_PER_DAY;
    private HoursRule hoursRule = HoursRule.USUAL;
    private int bandMillionths;
    private Duration maxAge = Duration.ofDays(1);
    private LocalDate baseDate = LocalDate.parse(BASE_DATE);
    private BigDecimal baseLevel = BigDecimal.valueOf(1000);
    private LevelPrecision precision = new LevelPrecision(2, Rounding.HALF_UP);

    private TermsBuilder(String id) {
        this.id = id;
    }

    public static TermsBuilder terms(String id) {
        return new TermsBuilder(id);
    }

    public TermsBuilder currency(String currency) {
        this.currency = currency;
        return this;
    }

    public TermsBuilder calendar(String calendar) {
        this.calendar = calendar;
        return this;
    }

    public TermsBuilder timeZone(String timeZone) {
        this.timeZone = timeZone;
        return this;
    }

    /** Sets local times such as {@code 09:30}; the close may be {@code 24:00}. */
    public TermsBuilder hours(String open, String close) {
        openSecond = LocalTime.parse(open).toSecondOfDay();
        closeSecond = close.equals("24:00")
                ? TradingHours.SECONDS_PER_DAY
                : LocalTime.parse(close).toSecondOfDay();
        return this;
    }

    /** Sets which of its calendar's hours it follows; null as in the first release. */
    public TermsBuilder hoursRule(HoursRule hoursRule) {
        this.hoursRule = hoursRule;
        return this;
    }

    public TermsBuilder interval(Duration interval) {
        this.interval = interval;
        return this;
    }

    /** Publishes every change as well as the dissemination cycles. */
    public TermsBuilder publishChanges() {
        onChange = true;
        return this;
    }

    /** Publishes every change, and has no dissemination cycles. */
    public TermsBuilder everyTick() {
        interval = Duration.ZERO;
        onChange = true;
        return this;
    }

    public TermsBuilder maxAge(Duration maxAge) {
        this.maxAge = maxAge;
        return this;
    }

    public TermsBuilder cutOff(Duration afterClose) {
        cutOffSeconds = (int) afterClose.toSeconds();
        return this;
    }

    public TermsBuilder bandPercent(int percent) {
        bandMillionths = percent * 10_000;
        return this;
    }

    public TermsBuilder baseDate(LocalDate baseDate) {
        this.baseDate = baseDate;
        return this;
    }

    public TermsBuilder baseLevel(BigDecimal baseLevel) {
        this.baseLevel = baseLevel;
        return this;
    }

    public TermsBuilder precision(int decimals, Rounding rounding) {
        precision = new LevelPrecision(decimals, rounding);
        return this;
    }

    /** Takes another's hours and cadence from a date. */
    public TermsBuilder from(String date, TermsBuilder later) {
        changes.add(later.build().valuesOn(LocalDate.parse(date)));
        return this;
    }

    public IndexTerms build() {
        return new IndexTerms(
                id,
                "",
                currency,
                new TradingHours(calendar, timeZone, openSecond, closeSecond, cutOffSeconds, hoursRule),
                new Cadence(interval.toNanos(), onChange, maxAge.toNanos(), bandMillionths),
                baseDate,
                baseLevel,
                precision,
                changes);
    }
}
