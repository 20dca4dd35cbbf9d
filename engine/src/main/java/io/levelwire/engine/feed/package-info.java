/** Checks on market data: sequence numbers and timestamps. Start at {@link GapDetector}. */
@NullMarked
package io.levelwire.engine.feed;

import org.jspecify.annotations.NullMarked;
