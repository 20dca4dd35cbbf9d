/** The time and memory that the exchanges' handlers take, on simulated messages. Start at {@link io.levelwire.benchmarks.venue.VenueCost}. */
@NullMarked
package io.levelwire.benchmarks.venue;

import org.jspecify.annotations.NullMarked;
