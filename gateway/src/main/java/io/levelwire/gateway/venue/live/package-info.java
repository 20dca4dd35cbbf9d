/** Receives a venue's packets over UDP. Start at {@link io.levelwire.gateway.venue.live.LiveConfig} and {@link io.levelwire.gateway.venue.live.UdpReceiver}. */
@NullMarked
package io.levelwire.gateway.venue.live;

import org.jspecify.annotations.NullMarked;
