package io.levelwire.gateway.venue.itch;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.PacketSource;
import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenuePacket;
import java.io.InputStream;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Nasdaq TotalView-ITCH 5.0. */
public final class ItchVenue implements Venue {
    @Override
    public String protocol() {
        return "itch";
    }

    @Override
    public VenueHandler newHandler(VenueContext context) {
        return new ItchHandler(context);
    }

    @Override
    public boolean recognises(VenuePacket packet) {
        try {
            int first = packet.offset() + MoldLayout.HEADER_LENGTH;
            if (MoldLayout.check(packet) > 0) {
                return startsMessage(packet.buffer(), first, packet.offset() + packet.length());
            }
            String session = packet.buffer().getStringWithoutLengthAscii(packet.offset(), MoldLayout.SEQUENCE);
            return session.chars().allMatch(c -> c == ' ' || Character.isLetterOrDigit(c));
        } catch (MalformedPacketException e) {
            return false;
        }
    }

    @Override
    public boolean recognisesFile(byte[] head) {
        return startsMessage(new UnsafeBuffer(head), 0, head.length);
    }

    @Override
    public Optional<PacketSource> readFile(InputStream uncompressed) {
        return Optional.of(new ItchFileReader(uncompressed));
    }

    @Override
    public boolean fileNeedsDate() {
        return true;
    }

    private static boolean startsMessage(DirectBuffer buffer, int at, int end) {
        if (end - at <= MoldLayout.PREFIX_LENGTH) {
            return false;
        }
        int length = ItchLayout.length(buffer.getByte(at + MoldLayout.PREFIX_LENGTH));
        return length > 0 && length == ItchLayout.uint16(buffer, at);
    }
}
