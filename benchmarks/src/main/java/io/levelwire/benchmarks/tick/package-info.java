/** What a tick costs the engine, beside the least that it could cost. Start at {@link TickCost}. */
@NullMarked
package io.levelwire.benchmarks.tick;

import org.jspecify.annotations.NullMarked;
