package io.levelwire.gateway.venue.capture;

import io.levelwire.gateway.venue.MalformedPacketException;
import java.io.IOException;

/** Reads the frames of a capture. Its fields describe the current one, which is in the input's buffer. */
abstract class FrameReader {
    /** Four times the largest snap length of tcpdump. */
    static final int MAX_FRAME_BYTES = 1 << 20;

    static final long NS_PER_SECOND = 1_000_000_000;

    int linkType;
    int offset;
    int length;

    /** Whether the snap length has cut the frame. */
    boolean isSnapped;

    long timeNs;

    /** Moves to the next frame. It throws as {@link PacketSource#next} does. */
    abstract boolean next() throws IOException;

    static int checkedLength(int captured) {
        if (captured < 0 || captured > MAX_FRAME_BYTES) {
            throw new MalformedPacketException("its length is given as " + Integer.toUnsignedString(captured)
                    + " bytes, and the limit is " + MAX_FRAME_BYTES);
        }
        return captured;
    }
}
