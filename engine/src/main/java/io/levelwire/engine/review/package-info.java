/** Index reviews: selecting and weighting in decimal arithmetic, away from the tick path. */
@NullMarked
package io.levelwire.engine.review;

import org.jspecify.annotations.NullMarked;
