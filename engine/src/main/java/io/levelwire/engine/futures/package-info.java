/** Futures indices and their rolls. */
@NullMarked
package io.levelwire.engine.futures;

import org.jspecify.annotations.NullMarked;
