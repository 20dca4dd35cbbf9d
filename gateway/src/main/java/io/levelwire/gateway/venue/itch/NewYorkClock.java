package io.levelwire.gateway.venue.itch;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.venue.MalformedPacketException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Dates ITCH's times of day, which are those of a clock in New York. */
final class NewYorkClock {
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");
    private static final int FIRST_YEAR = 1971;
    private static final int LAST_YEAR = 2261;

    private final @Nullable LocalDate givenDate;
    private long midnightNs;
    private int epochDay;
    private long validFromNs;
    private long validUntilNs;

    NewYorkClock(@Nullable LocalDate givenDate) {
        this.givenDate = givenDate;
    }

    /** Moves to the day on which a packet arrived, unless a date is given. */
    void follow(long arrivalNs) {
        if (arrivalNs < validFromNs || arrivalNs >= validUntilNs) {
            if (givenDate == null && arrivalNs <= 0) {
                throw new BadInputException(
                        "ITCH times have no date", "give the trading day with --date, such as --date 2020-01-30");
            }
            moveTo(givenDate != null ? givenDate : LocalDate.ofInstant(Instant.EPOCH.plusNanos(arrivalNs), NEW_YORK));
        }
    }

    long timeNs(long sinceMidnightNs) {
        return midnightNs + sinceMidnightNs;
    }

    int epochDay() {
        return epochDay;
    }

    private void moveTo(LocalDate date) {
        if (date.getYear() < FIRST_YEAR || date.getYear() > LAST_YEAR) {
            throw new MalformedPacketException(date + " cannot be the trading day; give it with --date");
        }
        // Clocks change at 02:00, before any session, so noon has the session's offset.
        midnightNs = nanos(date.atTime(LocalTime.NOON).atZone(NEW_YORK).minusHours(12));
        epochDay = (int) date.toEpochDay();
        validFromNs = givenDate == null ? nanos(date.atStartOfDay(NEW_YORK)) : Long.MIN_VALUE;
        validUntilNs = givenDate == null ? nanos(date.plusDays(1).atStartOfDay(NEW_YORK)) : Long.MAX_VALUE;
    }

    private static long nanos(ZonedDateTime time) {
        return TimeUnit.SECONDS.toNanos(time.toEpochSecond());
    }
}
