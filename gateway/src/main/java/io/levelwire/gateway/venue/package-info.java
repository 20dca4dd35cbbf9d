/**
 * What every exchange protocol implements and uses. A {@link io.levelwire.gateway.venue.VenueHandler} decodes packets into
 * a {@link io.levelwire.gateway.venue.VenueOutput}, and knows no file or socket. Start at {@link io.levelwire.gateway.venue.Venue}.
 */
@NullMarked
package io.levelwire.gateway.venue;

import org.jspecify.annotations.NullMarked;
