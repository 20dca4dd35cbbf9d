/** Hands an index with a past from the engine that calculated it to a running one. Start at {@link io.levelwire.engine.launch.LaunchPlanner}. */
@NullMarked
package io.levelwire.engine.launch;

import org.jspecify.annotations.NullMarked;
