/** Engine time and its timers. */
@NullMarked
package io.levelwire.engine.time;

import org.jspecify.annotations.NullMarked;
