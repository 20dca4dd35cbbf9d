package io.levelwire.gateway.venue.capture;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** Builds a pcap file in memory: little-endian Ethernet with nanoseconds, unless it is told otherwise. */
public final class PcapWriter {
    /** 233.252.0.1, of the multicast range for documentation. */
    public static final int GROUP = 0xe9fc0001;

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final ByteOrder order;
    private final boolean hasNanoseconds;

    public PcapWriter() {
        this(ByteOrder.LITTLE_ENDIAN, true, 1);
    }

    public PcapWriter(ByteOrder order, boolean hasNanoseconds, int linkType) {
        this.order = order;
        this.hasNanoseconds = hasNanoseconds;
        bytes.writeBytes(ByteBuffer.allocate(24)
                .order(order)
                .putInt(hasNanoseconds ? 0xa1b23c4d : 0xa1b2c3d4)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(262_144)
                .putInt(linkType)
                .array());
    }

    /** Adds a datagram to {@link #GROUP}. */
    public PcapWriter udp(long timeNs, int port, byte[] payload) {
        return udp(timeNs, GROUP, port, payload);
    }

    public PcapWriter udp(long timeNs, int address, int port, byte[] payload) {
        return frame(timeNs, ethernet(ipv4(address, 0, datagram(port, payload))));
    }

    public PcapWriter frame(long timeNs, byte[] frame) {
        return frame(timeNs, frame, frame.length);
    }

    /** Adds the first bytes of a frame, as a snap length leaves them. */
    public PcapWriter frame(long timeNs, byte[] frame, int captured) {
        int nanos = (int) (timeNs % 1_000_000_000);
        bytes.writeBytes(ByteBuffer.allocate(16)
                .order(order)
                .putInt((int) (timeNs / 1_000_000_000))
                .putInt(hasNanoseconds ? nanos : nanos / 1000)
                .putInt(captured)
                .putInt(frame.length)
                .array());
        bytes.write(frame, 0, captured);
        return this;
    }

    public byte[] toBytes() {
        return bytes.toByteArray();
    }

    /** Writes the file, and returns its path. */
    public Path write(Path file) throws IOException {
        return Files.write(file, toBytes());
    }

    static byte[] datagram(int port, byte[] payload) {
        return ByteBuffer.allocate(8 + payload.length)
                .putShort((short) 40_000)
                .putShort((short) port)
                .putShort((short) (8 + payload.length))
                .putShort((short) 0)
                .put(payload)
                .array();
    }

    /** Returns an IPv4 packet of UDP from 192.0.2.1, with the given flags and fragment offset. */
    static byte[] ipv4(int address, int fragment, byte[] payload) {
        ByteBuffer packet = ByteBuffer.allocate(20 + payload.length)
                .putShort((short) 0x4500)
                .putShort((short) (20 + payload.length))
                .putInt(fragment)
                .put((byte) 32)
                .put((byte) 17)
                .putShort((short) 0)
                .putInt(0xc0000201)
                .putInt(address)
                .put(payload);
        int sum = IntStream.range(0, 10).map(word -> packet.getChar(2 * word)).sum();
        return packet.putShort(10, (short) ~(sum % 0xffff)).array();
    }

    static byte[] ethernet(byte[] ipv4) {
        return ByteBuffer.allocate(14 + ipv4.length)
                .put(java.util.HexFormat.of().parseHex("01005e7c0001" + "020000000001" + "0800"))
                .put(ipv4)
                .array();
    }
}
