package io.levelwire.gateway.venue.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.levelwire.gateway.venue.PacketSource;
import io.levelwire.gateway.venue.VenuePacket;
import java.io.IOException;
import org.agrona.DirectBuffer;

/** The UDP payloads of a capture's frames. Checksums are not checked, since network cards leave them unfilled in captures. */
final class DatagramReader implements PacketSource {
    private static final int UDP = 17;
    private static final int UDP_HEADER_BYTES = 8;
    private static final int IPV4_HEADER_BYTES = 20;
    private static final int IPV6_HEADER_BYTES = 40;
    private static final int MORE_FRAGMENTS = 0x2000;
    private static final int FRAGMENT_OFFSET = 0x1fff;

    private final FrameReader frames;
    private final DirectBuffer buffer;
    private final FragmentTable fragments = new FragmentTable();
    private long frameNumber;

    DatagramReader(FrameReader frames, DirectBuffer buffer) {
        this.frames = frames;
        this.buffer = buffer;
    }

    @Override
    public boolean next(VenuePacket packet) throws IOException {
        for (frameNumber++; frames.next(); frameNumber++) {
            int end = frames.offset + frames.length;
            int ip = LinkLayer.ipOffset(frames.linkType, buffer, frames.offset, end);
            if (ip != LinkLayer.NOT_IP && ip + IPV4_HEADER_BYTES <= end) {
                int version = (buffer.getByte(ip) & 0xff) >> 4;
                if (version == 4 ? readIpv4(ip, end, packet) : version == 6 && readIpv6(ip, end, packet)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns the number of the frame that was last read or tried, from 1, as Wireshark counts. */
    long frameNumber() {
        return frameNumber;
    }

    long incompleteDatagrams() {
        return fragments.incomplete();
    }

    private boolean readIpv4(int ip, int frameEnd, VenuePacket packet) {
        int payload = ip + (buffer.getByte(ip) & 0xf) * 4;
        if (buffer.getByte(ip + 9) != UDP || payload < ip + IPV4_HEADER_BYTES) {
            return false;
        }
        int address = buffer.getInt(ip + 16, BIG_ENDIAN);
        int fragment = halfWord(buffer, ip + 6);
        // Segmentation offload leaves the total length at 0.
        int end = halfWord(buffer, ip + 2) == 0 ? frameEnd : ip + halfWord(buffer, ip + 2);
        if ((fragment & (MORE_FRAGMENTS | FRAGMENT_OFFSET)) == 0) {
            return readUdp(buffer, payload, Math.min(end, frameEnd), address, packet);
        }
        FragmentTable.PendingDatagram whole =
                fragments.find(buffer.getLong(ip + 12), halfWord(buffer, ip + 4), frames.timeNs);
        return payload <= end
                && end <= frameEnd
                && fragments.add(
                        whole,
                        (fragment & FRAGMENT_OFFSET) * 8,
                        (fragment & MORE_FRAGMENTS) == 0,
                        buffer,
                        payload,
                        end - payload)
                && readUdp(whole.bytes, 0, whole.length, address, packet);
    }

    private boolean readIpv6(int ip, int frameEnd, VenuePacket packet) {
        int payload = ip + IPV6_HEADER_BYTES;
        return buffer.getByte(ip + 6) == UDP
                && readUdp(buffer, payload, Math.min(payload + halfWord(buffer, ip + 4), frameEnd), 0, packet);
    }

    private boolean readUdp(DirectBuffer bytes, int udp, int end, int address, VenuePacket packet) {
        boolean hasHeader = udp + UDP_HEADER_BYTES <= end;
        packet.received(
                VenuePacket.Kind.CAPTURED,
                VenuePacket.UNKNOWN_CHANNEL,
                address,
                hasHeader ? halfWord(bytes, udp + 2) : 0,
                frames.timeNs);
        int length = hasHeader ? halfWord(bytes, udp + 4) : UDP_HEADER_BYTES;
        if (length < UDP_HEADER_BYTES || udp + length > end) {
            throw new DamagedDatagramException(
                    frames.isSnapped
                            ? "the capture's snap length has cut it to " + frames.length + " bytes"
                            : "its UDP length is " + length + ", and its frame holds " + Math.max(0, end - udp)
                                    + " bytes");
        }
        packet.wrap(bytes, udp + UDP_HEADER_BYTES, length - UDP_HEADER_BYTES);
        return true;
    }

    private static int halfWord(DirectBuffer bytes, int at) {
        return bytes.getShort(at, BIG_ENDIAN) & 0xffff;
    }
}
