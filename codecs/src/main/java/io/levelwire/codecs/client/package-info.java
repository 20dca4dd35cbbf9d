/** Sends market data and follows the levels. Start at {@link TickWriter} or {@link LevelView}. */
@NullMarked
package io.levelwire.codecs.client;

import org.jspecify.annotations.NullMarked;
