/** The simulated market and the cluster demo. Start at {@link SimulatedMarket}. */
@NullMarked
package io.levelwire.gateway.demo;

import org.jspecify.annotations.NullMarked;
