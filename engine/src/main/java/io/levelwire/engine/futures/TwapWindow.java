package io.levelwire.engine.futures;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.calendar.TradingHours;

/** The seconds of the local day over which an index averages its contracts' trades, to close on the average. */
public record TwapWindow(int fromSecond, int toSecond) {
    public TwapWindow {
        require(
                fromSecond >= 0 && fromSecond < toSecond && toSecond <= TradingHours.SECONDS_PER_DAY,
                "twap_from must be before twap_to");
    }
}
