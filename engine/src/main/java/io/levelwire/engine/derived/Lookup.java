package io.levelwire.engine.derived;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.price.Instruments;

/** What a formula may look up: the index's calendar, and closes such as rates. */
public record Lookup(TradingCalendar calendar, Instruments instruments) {}
