/** Futures indices and their rolls. Start at {@link FuturesIndex}. */
@NullMarked
package io.levelwire.engine.futures;

import org.jspecify.annotations.NullMarked;
