/** B3's Binary UMDF, by order. Start at {@link io.levelwire.gateway.venue.b3.B3Handler}. */
@NullMarked
package io.levelwire.gateway.venue.b3;

import org.jspecify.annotations.NullMarked;
