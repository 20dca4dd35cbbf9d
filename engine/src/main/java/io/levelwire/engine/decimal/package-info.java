/** Decimal arithmetic for closes and divisors. */
@NullMarked
package io.levelwire.engine.decimal;

import org.jspecify.annotations.NullMarked;
