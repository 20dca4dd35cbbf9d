package io.levelwire.gateway.file.definition;

import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.engine.calendar.HoursRule;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.definition.Cadence;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.definition.LevelPrecision;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads the keys that every index has. */
final class TermsKeys {
    /** The values used where neither an index nor its preset gives a key. */
    record Defaults(String currency, TradingHours hours, Cadence cadence) {
        static final Defaults STANDARD = new Defaults(
                "USD",
                new TradingHours("WEEKDAYS", "UTC", 0, TradingHours.SECONDS_PER_DAY),
                new Cadence(TimeUnit.SECONDS.toNanos(15), false, TimeUnit.MINUTES.toNanos(5)));
    }

    private TermsKeys() {}

    static IndexTerms read(TomlKeys keys, Defaults defaults, CalendarTables calendars) {
        TradingHours usual = defaults.hours();
        TradingHours hours = new TradingHours(
                calendars
                        .use(keys, "calendar", keys.text("calendar").orElse(usual.calendar()))
                        .name(),
                keys.zone("timezone").map(ZoneId::getId).orElse(usual.timeZone()),
                keys.time("open").map(LocalTime::toSecondOfDay).orElse(usual.openSecond()),
                keys.time("close")
                        .map(time -> time.toSecondOfDay() == 0 ? TradingHours.SECONDS_PER_DAY : time.toSecondOfDay())
                        .orElse(usual.closeSecond()),
                seconds(keys, "cut_off").orElse(usual.cutOffSeconds()),
                hoursRule(keys, Objects.requireNonNullElse(usual.rule(), HoursRule.USUAL)));
        return new IndexTerms(
                keys.required("id", keys::text),
                keys.text("name").orElse(""),
                keys.text("currency").map(keys.vocabulary()::currency).orElse(defaults.currency()),
                hours,
                cadence(keys, defaults.cadence()),
                keys.required("base_date", keys::date),
                baseLevel(keys, keys.required("base_date", keys::date)),
                new LevelPrecision(
                        keys.integer("decimals", 0, 10).orElse(2),
                        keys.choice("rounding", Rounding.class).orElse(Rounding.HALF_UP)));
    }

    /** An index's own open or close replaces the regular hours that its preset or its underlying follows. */
    private static HoursRule hoursRule(TomlKeys keys, HoursRule usual) {
        Optional<Boolean> regular = keys.flag("regular_hours");
        boolean asked = keys.gives("regular_hours");
        return new HoursRule(
                keys.choice("short_days", Map.of("follow", true, "ignore", false))
                        .orElse(usual.shortDays()),
                seconds(keys, "half_day_extension").orElse(usual.halfDayExtensionSeconds()),
                regular.orElse(usual.regularOpen()) && (asked || !(keys.gives("open") || keys.gives("close"))),
                regular.orElse(usual.regularClose()) && (asked || !keys.gives("close")));
    }

    private static Optional<Integer> seconds(TomlKeys keys, String key) {
        return keys.durationNs(key).map(ns -> (int) Math.min(TimeUnit.NANOSECONDS.toSeconds(ns), Integer.MAX_VALUE));
    }

    private static Cadence cadence(TomlKeys keys, Cadence usual) {
        Optional<String> interval = keys.text("interval");
        boolean everyTick = interval.map(text -> text.equalsIgnoreCase("tick")).orElse(usual.intervalNs() == 0);
        boolean onChange = keys.flag("publish_changes").orElse(interval.isEmpty() && usual.onChange());
        return new Cadence(
                everyTick ? 0 : keys.durationNs("interval").orElse(usual.intervalNs()),
                everyTick || onChange,
                keys.durationNs("max_age").orElse(usual.maxAgeNs()),
                keys.decimal("band").map(band -> millionths(keys, band)).orElse(usual.bandMillionths()));
    }

    /** A divisor in the index's own table replaces its preset's base level. A preset may have a level for one date alone. */
    private static @Nullable BigDecimal baseLevel(TomlKeys keys, LocalDate baseDate) {
        if (keys.gives("base_level")) {
            return keys.required("base_level", keys::decimal);
        }
        return keys.names().contains("divisor")
                ? null
                : keys.preset()
                        .flatMap(preset -> preset.table("base_level_on"))
                        .flatMap(levels -> levels.decimal(baseDate.toString()))
                        .or(() -> keys.decimal("base_level"))
                        .orElse(null);
    }

    private static int millionths(TomlKeys keys, BigDecimal band) {
        if (band.compareTo(new BigDecimal("0.000001")) < 0 || band.compareTo(BigDecimal.ONE) > 0) {
            throw keys.problem("band", "band is not from 0.000001 to 1", "write 0.2 for 20%");
        }
        return band.scaleByPowerOfTen(6).intValue();
    }
}
