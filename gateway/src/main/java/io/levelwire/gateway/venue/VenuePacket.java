package io.levelwire.gateway.venue;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A reusable view of one UDP payload, or of one record of a venue's own file format. */
public final class VenuePacket {
    /** The {@link #channel} of a packet from a file, which the handler must tell from its port or its content. */
    public static final int UNKNOWN_CHANNEL = -1;

    /** What a packet was received as. */
    public enum Kind {
        /** A datagram of a capture: the handler tells its kind from its content. */
        CAPTURED,
        /** A record of the venue's own file format, which has no packet header and no sequence number. */
        FILE_RECORD,
        INCREMENTAL,
        SNAPSHOT,
        DEFINITION,
        /** The answer to a request for missing messages. */
        RETRANSMISSION
    }

    private DirectBuffer buffer = new UnsafeBuffer(new byte[0]);
    private int offset;
    private int length;
    private Kind kind = Kind.CAPTURED;
    private int channel = UNKNOWN_CHANNEL;
    private int address;
    private int port;
    private long arrivalNs;

    /** Sets its bytes. */
    public VenuePacket wrap(DirectBuffer buffer, int offset, int length) {
        this.buffer = buffer;
        this.offset = offset;
        this.length = length;
        return this;
    }

    /** Sets where and when it arrived. */
    public VenuePacket received(Kind kind, int channel, int address, int port, long arrivalNs) {
        this.kind = kind;
        this.channel = channel;
        this.address = address;
        this.port = port;
        this.arrivalNs = arrivalNs;
        return this;
    }

    public DirectBuffer buffer() {
        return buffer;
    }

    public int offset() {
        return offset;
    }

    public int length() {
        return length;
    }

    public Kind kind() {
        return kind;
    }

    /** Returns the number that the live configuration gives its channel. Both lines and the recovery feeds have the same. */
    public int channel() {
        return channel;
    }

    /** Returns the IPv4 address that it was sent to, or 0. */
    public int address() {
        return address;
    }

    /** Returns the UDP port that it was sent to, or 0. */
    public int port() {
        return port;
    }

    /** Returns when it was captured or received, in nanoseconds since 1970; 0 for a file's record. */
    public long arrivalNs() {
        return arrivalNs;
    }
}
