/** Operator commands. */
@NullMarked
package io.levelwire.engine.control;

import org.jspecify.annotations.NullMarked;
