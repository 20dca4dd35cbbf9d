/** Decimal arithmetic for closes and divisors. Start at {@link DecimalMath}. */
@NullMarked
package io.levelwire.engine.decimal;

import org.jspecify.annotations.NullMarked;
