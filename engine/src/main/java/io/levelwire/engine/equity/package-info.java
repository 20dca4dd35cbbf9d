/** Equity indices with a divisor. Start at {@link EquityIndex}. */
@NullMarked
package io.levelwire.engine.equity;

import org.jspecify.annotations.NullMarked;
