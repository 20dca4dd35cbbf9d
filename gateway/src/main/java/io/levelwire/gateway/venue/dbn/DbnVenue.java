package io.levelwire.gateway.venue.dbn;

import io.levelwire.gateway.venue.PacketSource;
import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenuePacket;
import java.io.InputStream;
import java.util.Optional;
import org.agrona.concurrent.UnsafeBuffer;

/** Databento Binary Encoding, which comes in files only. */
public final class DbnVenue implements Venue {
    @Override
    public String protocol() {
        return "dbn";
    }

    @Override
    public VenueHandler newHandler(VenueContext context) {
        return new DbnHandler(context);
    }

    @Override
    public boolean recognises(VenuePacket packet) {
        return false;
    }

    @Override
    public boolean recognisesFile(byte[] head) {
        return head.length >= DbnMetadata.PREFIX_LENGTH
                && DbnMetadata.startsAt(new UnsafeBuffer(head), 0)
                && Character.isISOControl(head[DbnMetadata.VERSION]);
    }

    @Override
    public Optional<PacketSource> readFile(InputStream uncompressed) {
        return Optional.of(new DbnFileReader(uncompressed));
    }

    @Override
    public boolean isLive() {
        return false;
    }
}
