/** Business days, time zones and trading hours. Start at {@link TradingCalendar}. */
@NullMarked
package io.levelwire.engine.calendar;

import org.jspecify.annotations.NullMarked;
