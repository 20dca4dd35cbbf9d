/** The state machine: it takes SBE inputs and gives SBE outputs. Start at {@link Engine}. */
@NullMarked
package io.levelwire.engine.machine;

import org.jspecify.annotations.NullMarked;
