package io.levelwire.gateway.venue;

import java.io.InputStream;
import java.util.Optional;

/** An exchange's protocol. */
public interface Venue {
    /** Returns its name for {@code --protocol}. */
    String protocol();

    VenueHandler newHandler(VenueContext context);

    /** Tells whether a packet is well formed in this protocol, so that a capture's protocol can be recognised. */
    boolean recognises(VenuePacket packet);

    /** Tells whether the first bytes of an uncompressed file are those of the venue's own file format. */
    default boolean recognisesFile(byte[] head) {
        return false;
    }

    /** Returns the reader of the venue's own file format, if it has one beside pcap. */
    default Optional<PacketSource> readFile(InputStream uncompressed) {
        return Optional.empty();
    }

    /** Tells whether the times in its own file format lack a date, which the user must then give. */
    default boolean fileNeedsDate() {
        return false;
    }

    /** Tells whether its prices are wrong without a display factor. */
    default boolean needsDisplayFactor() {
        return false;
    }

    /** Tells whether it is sent over UDP. */
    default boolean isLive() {
        return true;
    }
}
