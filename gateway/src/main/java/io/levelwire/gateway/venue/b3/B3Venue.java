package io.levelwire.gateway.venue.b3;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenuePacket;

/** B3's Binary UMDF. */
public final class B3Venue implements Venue {
    @Override
    public String protocol() {
        return "b3-umdf";
    }

    @Override
    public VenueHandler newHandler(VenueContext context) {
        return new B3Handler(context);
    }

    @Override
    public boolean recognises(VenuePacket packet) {
        try {
            new UmdfPacket().check(packet);
            return true;
        } catch (MalformedPacketException e) {
            return false;
        }
    }
}
