package io.levelwire.gateway.tool.incident;

import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A time as a user writes it: with an offset, without one, or as a date alone. */
public record TimeArgument(
        LocalDate date, @Nullable LocalTime time, @Nullable ZoneOffset offset) {
    public static @Nullable TimeArgument parse(@Nullable String text) {
        if (text == null) {
            return null;
        }
        String iso = text.strip().toUpperCase(Locale.ROOT).replace(' ', 'T');
        try {
            if (!iso.contains("T")) {
                return new TimeArgument(InputFields.date(LocalDate.parse(iso)), null, null);
            }
            TemporalAccessor parsed = DateTimeFormatter.ISO_DATE_TIME.parse(iso);
            return new TimeArgument(
                    InputFields.date(LocalDate.from(parsed)),
                    LocalTime.from(parsed),
                    parsed.query(TemporalQueries.offset()));
        } catch (DateTimeException e) {
            throw new BadInputException(
                    SafeText.quoted(text) + " is no time",
                    "write 2025-07-09T14:30:00-03:00, or a date such as 2025-07-09");
        }
    }

    /** Returns a time as users read it. */
    public static String show(long timeNs, ZoneId zone) {
        return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                Instant.ofEpochSecond(0, timeNs).atZone(zone));
    }

    /** Returns the instant, in a zone if it has no offset of its own. A date alone is its start. */
    public long startNs(ZoneId zone) {
        Instant instant = date.atTime(time == null ? LocalTime.MIN : time)
                .atZone(offset == null ? zone : offset)
                .toInstant();
        return ChronoUnit.NANOS.between(Instant.EPOCH, instant);
    }

    /** Returns the same, but for a date alone its last instant. */
    public long endNs(ZoneId zone) {
        return new TimeArgument(date, time == null ? LocalTime.MAX : time, offset).startNs(zone);
    }
}
