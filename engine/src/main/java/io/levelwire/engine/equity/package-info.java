/** Equity divisor indices. */
@NullMarked
package io.levelwire.engine.equity;

import org.jspecify.annotations.NullMarked;
