/** Business days, time zones and trading hours. */
@NullMarked
package io.levelwire.engine.calendar;

import org.jspecify.annotations.NullMarked;
