/** Engine time and its timers. Start at {@link EngineClock}. */
@NullMarked
package io.levelwire.engine.time;

import org.jspecify.annotations.NullMarked;
