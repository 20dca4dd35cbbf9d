/** The tick path: price rules and exact sums. A tick allocates nothing. Start at {@link TickRouter}. */
@NullMarked
package io.levelwire.engine.pricing;

import org.jspecify.annotations.NullMarked;
