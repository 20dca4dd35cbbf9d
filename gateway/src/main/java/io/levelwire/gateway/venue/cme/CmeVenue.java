package io.levelwire.gateway.venue.cme;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenuePacket;

/** CME's MDP 3.0, schema versions 5 to 13. */
public final class CmeVenue implements Venue {
    @Override
    public String protocol() {
        return "cme-mdp3";
    }

    @Override
    public VenueHandler newHandler(VenueContext context) {
        return new CmeHandler(context);
    }

    @Override
    public boolean recognises(VenuePacket packet) {
        try {
            PacketCheck.contentOf(packet.buffer(), packet.offset(), packet.length());
            return packet.length() > CmeFraming.PACKET_HEADER;
        } catch (MalformedPacketException e) {
            return false;
        }
    }

    @Override
    public boolean needsDisplayFactor() {
        return true;
    }
}
