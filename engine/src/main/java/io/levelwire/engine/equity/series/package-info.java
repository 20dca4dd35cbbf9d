/** What sets a series on a basket apart: currency, return type and rules. Start at {@link EquityDefinition}. */
@NullMarked
package io.levelwire.engine.equity.series;

import org.jspecify.annotations.NullMarked;
