/** An index's life from day to day: day start, trading, close. Start at {@link Index}. */
@NullMarked
package io.levelwire.engine.index;

import org.jspecify.annotations.NullMarked;
