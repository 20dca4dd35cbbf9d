package io.levelwire.engine.equity.series;

import static io.levelwire.engine.input.RefusalException.require;

import org.jspecify.annotations.Nullable;

/**
 * Where rulebooks differ on actions other than dividends.
 *
 * @param combinesSameDay whether a day's events are each stated per share held before any of them
 * @param spinOffDays the trading days for which a spun-off company that does not qualify stays
 * @param shareUpdates null if a change in shares outstanding applies on its date
 */
public record ActionRules(
        boolean combinesSameDay, int spinOffDays, @Nullable ShareUpdateRules shareUpdates) {
    public static final ActionRules USUAL = new ActionRules(false, 2, null);

    public ActionRules {
        require(spinOffDays >= 1 && spinOffDays <= 100, "spin_off_days must be from 1 to 100");
    }
}
