/** The tick path: flat arrays and integer sums. Nothing here allocates once a day has begun. */
@NullMarked
package io.levelwire.engine.live;

import org.jspecify.annotations.NullMarked;
