/**
 * What a client needs to send market data and to follow the levels. Start at {@link TickWriter} or {@link LevelView}.
 */
@NullMarked
package io.levelwire.codecs.client;

import org.jspecify.annotations.NullMarked;
