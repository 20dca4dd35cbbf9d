/** Databento Binary Encoding, versions 1 to 3. Start at {@link io.levelwire.gateway.venue.dbn.DbnVenue}. */
@NullMarked
package io.levelwire.gateway.venue.dbn;

import org.jspecify.annotations.NullMarked;
