package io.levelwire.gateway.file.definition;

import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.engine.calendar.HoursRule;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.definition.Cadence;
import io.levelwire.engine.definition.DatedTerms;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.definition.LevelPrecision;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the keys that every index has. */
final class TermsKeys {
    /** The values used where neither an index nor its preset gives a key. */
    record Defaults(String currency, TradingHours hours, Cadence cadence, List<DatedTerms> changes) {
        private DatedTerms on(LocalDate date) {
            return changes.stream()
                    .filter(change -> !change.from().isAfter(date))
                    .reduce((earlier, later) -> later)
                    .orElseGet(() -> new DatedTerms(date, "", hours, cadence));
        }

        static final Defaults STANDARD = new Defaults(
                "USD",
                new TradingHours("WEEKDAYS", "UTC", 0, TradingHours.SECONDS_PER_DAY),
                new Cadence(TimeUnit.SECONDS.toNanos(15), false, TimeUnit.MINUTES.toNanos(5)),
                List.of());
    }

    private TermsKeys() {}

    static IndexTerms read(TomlKeys keys, Defaults defaults, CalendarTables calendars) {
        String calendar = calendars
                .use(
                        keys,
                        "calendar",
                        keys.text("calendar").orElse(defaults.hours().calendar()))
                .name();
        String zone =
                keys.zone("timezone").map(ZoneId::getId).orElse(defaults.hours().timeZone());
        NavigableSet<LocalDate> dates = DatedKeys.dates(keys);
        defaults.changes().forEach(change -> dates.add(change.from()));
        String id = keys.required("id", keys::text);
        String currency = keys.text("currency").map(keys.vocabulary()::currency).orElse(defaults.currency());
        LocalDate baseDate = keys.required("base_date", keys::date);
        Function<LocalDate, DatedTerms> values =
                date -> values(new DatedKeys(keys, date), defaults.on(date), calendar, zone);
        DatedTerms first = values.apply(baseDate);
        return new IndexTerms(
                        id,
                        first.name(),
                        currency,
                        first.hours(),
                        first.cadence(),
                        baseDate,
                        baseLevel(keys, baseDate),
                        new LevelPrecision(
                                keys.integer("decimals", 0, 10).orElse(2),
                                keys.choice("rounding", Rounding.class).orElse(Rounding.HALF_UP)))
                .withChanges(dates.tailSet(baseDate, false).stream().map(values).toList());
    }

    private static DatedTerms values(DatedKeys keys, DatedTerms defaults, String calendar, String zone) {
        TradingHours usual = defaults.hours();
        TradingHours hours = new TradingHours(
                calendar,
                zone,
                keys.get("open", TomlKeys::time).map(LocalTime::toSecondOfDay).orElse(usual.openSecond()),
                keys.get("close", TomlKeys::time)
                        .map(time -> time.toSecondOfDay() == 0 ? TradingHours.SECONDS_PER_DAY : time.toSecondOfDay())
                        .orElse(usual.closeSecond()),
                seconds(keys, "cut_off").orElse(usual.cutOffSeconds()),
                hoursRule(keys, Objects.requireNonNullElse(usual.rule(), HoursRule.USUAL)));
        return new DatedTerms(
                keys.date(), keys.get("name", TomlKeys::text).orElse(""), hours, cadence(keys, defaults.cadence()));
    }

    /** An index's own open or close replaces the regular hours that its preset or its underlying follows. */
    private static HoursRule hoursRule(DatedKeys keys, HoursRule usual) {
        Optional<Boolean> regular = keys.get("regular_hours", TomlKeys::flag);
        boolean asked = keys.gives("regular_hours");
        return new HoursRule(
                keys.get("short_days", (table, key) -> table.choice(key, Map.of("follow", true, "ignore", false)))
                        .orElse(usual.shortDays()),
                seconds(keys, "half_day_extension").orElse(usual.halfDayExtensionSeconds()),
                regular.orElse(usual.regularOpen()) && (asked || !(keys.gives("open") || keys.gives("close"))),
                regular.orElse(usual.regularClose()) && (asked || !keys.gives("close")));
    }

    private static Optional<Integer> seconds(DatedKeys keys, String key) {
        return keys.get(key, TomlKeys::durationNs)
                .map(ns -> (int) Math.min(TimeUnit.NANOSECONDS.toSeconds(ns), Integer.MAX_VALUE));
    }

    private static Cadence cadence(DatedKeys keys, Cadence usual) {
        Optional<String> interval = keys.get("interval", TomlKeys::text);
        boolean everyTick = interval.map(text -> text.equalsIgnoreCase("tick")).orElse(usual.intervalNs() == 0);
        boolean onChange = keys.get("publish_changes", TomlKeys::flag).orElse(interval.isEmpty() && usual.onChange());
        return new Cadence(
                everyTick ? 0 : keys.get("interval", TomlKeys::durationNs).orElse(usual.intervalNs()),
                everyTick || onChange,
                keys.get("max_age", TomlKeys::durationNs).orElse(usual.maxAgeNs()),
                keys.get("band", TomlKeys::decimal)
                        .map(band -> millionths(keys.keys(), band))
                        .orElse(usual.bandMillionths()));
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
