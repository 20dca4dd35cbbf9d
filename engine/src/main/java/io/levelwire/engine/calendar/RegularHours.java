package io.levelwire.engine.calendar;

import static io.levelwire.engine.input.RefusalException.require;

/** An exchange's open and close on a full day, in seconds from 00:00 UTC on that date. */
public record RegularHours(int openUtcSecond, int closeUtcSecond) {
    /** Stands for days whose hours the calendar does not give. */
    public static final RegularHours NONE = new RegularHours(0, 0);

    public RegularHours {
        ExchangeHours.requireNearItsDate(openUtcSecond);
        ExchangeHours.requireNearItsDate(closeUtcSecond);
        require(
                openUtcSecond < closeUtcSecond || (openUtcSecond == 0 && closeUtcSecond == 0),
                "regular hours must open before they close");
    }
}
