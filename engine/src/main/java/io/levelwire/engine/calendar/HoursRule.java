package io.levelwire.engine.calendar;

import static io.levelwire.engine.input.RefusalException.require;

/**
 * Which of its calendar's hours an index follows.
 *
 * @param shortDays whether it follows early closes and late opens
 * @param halfDayExtensionSeconds how long it goes on after an early close
 * @param regularOpen whether the calendar's regular open, where it has one, replaces the index's
 * @param regularClose the same for the close
 */
public record HoursRule(boolean shortDays, int halfDayExtensionSeconds, boolean regularOpen, boolean regularClose) {
    /** The index's own hours, shortened on the days that its calendar shortens. */
    public static final HoursRule USUAL = new HoursRule(true, 0, false, false);

    public HoursRule {
        require(
                halfDayExtensionSeconds >= 0 && halfDayExtensionSeconds <= TradingHours.SECONDS_PER_DAY,
                "half_day_extension must be from 0s to 24h");
    }
}
