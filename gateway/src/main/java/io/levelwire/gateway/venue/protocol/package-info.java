/** The list of protocols, and what takes a user's files through one. Start at {@link io.levelwire.gateway.venue.protocol.VenueRequest}. */
@NullMarked
package io.levelwire.gateway.venue.protocol;

import org.jspecify.annotations.NullMarked;
