/** Reference data: instruments, listings, closing prices and FX conversion. Start at {@link Instrument}. */
@NullMarked
package io.levelwire.engine.refdata;

import org.jspecify.annotations.NullMarked;
