package io.levelwire.gateway.venue.dbn;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.PacketSource;
import io.levelwire.gateway.venue.RecordWindow;
import io.levelwire.gateway.venue.VenuePacket;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import org.agrona.concurrent.UnsafeBuffer;

/** Reads a file's metadata as one packet, and then each record. Files may have been joined end to end. */
final class DbnFileReader implements PacketSource {
    private static final int MAX_METADATA_BYTES = 128 << 20;

    private final RecordWindow window;
    private boolean hasMetadata;

    DbnFileReader(InputStream in) {
        window = new RecordWindow(in);
    }

    @Override
    public boolean next(VenuePacket packet) throws IOException {
        if (window.isAtEnd()) {
            return false;
        }
        int at = window.peek(DbnMetadata.PREFIX_LENGTH);
        if (DbnMetadata.startsAt(window.buffer(), at)) {
            byte[] metadata = readMetadata(DbnLayout.uint32(window.buffer(), at + DbnMetadata.LENGTH));
            packet.wrap(new UnsafeBuffer(metadata), 0, metadata.length);
            hasMetadata = true;
        } else if (hasMetadata) {
            int length = DbnLayout.uint8(window.buffer(), at) * Integer.BYTES;
            if (length < DbnLayout.HEADER_LENGTH) {
                throw new MalformedPacketException("a DBN record's length of " + length + " is less than its header's");
            }
            packet.wrap(window.buffer(), window.take(length), length);
        } else {
            throw new MalformedPacketException("it does not start with the letters DBN, as a DBN file does");
        }
        packet.received(VenuePacket.Kind.FILE_RECORD, VenuePacket.UNKNOWN_CHANNEL, 0, 0, 0);
        return true;
    }

    /** Grows with the bytes that are there, since the stated length may be wrong. */
    private byte[] readMetadata(long length) throws IOException {
        if (length > MAX_METADATA_BYTES) {
            throw new MalformedPacketException("the DBN metadata's length of " + length + " is over the limit of "
                    + (MAX_METADATA_BYTES >> 20) + " MiB; request fewer symbols or days in a file");
        }
        ByteArrayOutputStream metadata = new ByteArrayOutputStream();
        for (int left = DbnMetadata.PREFIX_LENGTH + (int) length; left > 0; ) {
            byte[] part = new byte[Math.min(left, RecordWindow.CAPACITY)];
            window.buffer().getBytes(window.take(part.length), part);
            metadata.writeBytes(part);
            left -= part.length;
        }
        return metadata.toByteArray();
    }
}
