/** CME's MDP 3.0: books by price level, trades, halts and settlements, and recovery from the snapshot feed. */
@NullMarked
package io.levelwire.gateway.venue.cme;

import org.jspecify.annotations.NullMarked;
