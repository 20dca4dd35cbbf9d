/** Instruments and their closing prices, fixings and rates. */
@NullMarked
package io.levelwire.engine.price;

import org.jspecify.annotations.NullMarked;
