/** The engine as a library, for use in the caller's own process. This package is public surface. Start at {@link IndexCalculator}. */
@NullMarked
package io.levelwire.gateway.calculator;

import org.jspecify.annotations.NullMarked;
