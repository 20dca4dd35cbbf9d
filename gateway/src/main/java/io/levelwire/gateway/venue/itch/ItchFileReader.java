package io.levelwire.gateway.venue.itch;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.PacketSource;
import io.levelwire.gateway.venue.RecordWindow;
import io.levelwire.gateway.venue.VenuePacket;
import java.io.IOException;
import java.io.InputStream;

/** Reads Nasdaq's files, in which each message follows its length in two bytes. A length of 0 ends a session. */
final class ItchFileReader implements PacketSource {
    /** Twenty times the longest message of version 5.0. */
    private static final int MAX_LENGTH = 1000;

    private final RecordWindow window;

    ItchFileReader(InputStream in) {
        window = new RecordWindow(in);
    }

    @Override
    public boolean next(VenuePacket packet) throws IOException {
        while (!window.isAtEnd()) {
            int length = ItchLayout.uint16(window.buffer(), window.take(MoldLayout.PREFIX_LENGTH));
            if (length > MAX_LENGTH) {
                throw new MalformedPacketException(length + " is not the length of an ITCH message");
            }
            if (length > 0) {
                packet.wrap(window.buffer(), window.take(length), length)
                        .received(VenuePacket.Kind.FILE_RECORD, VenuePacket.UNKNOWN_CHANNEL, 0, 0, 0);
                return true;
            }
        }
        return false;
    }
}
