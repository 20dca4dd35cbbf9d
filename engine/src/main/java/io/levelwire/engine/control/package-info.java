/** Operator commands and corrections. Start at {@link CommandPlanner}. */
@NullMarked
package io.levelwire.engine.control;

import org.jspecify.annotations.NullMarked;
