/**
 * Nasdaq TotalView-ITCH 5.0, from Nasdaq's files and from MoldUDP64. Start at {@link
 * io.levelwire.gateway.venue.itch.ItchVenue}.
 */
@NullMarked
package io.levelwire.gateway.venue.itch;

import org.jspecify.annotations.NullMarked;
