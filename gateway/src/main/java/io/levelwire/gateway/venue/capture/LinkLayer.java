package io.levelwire.gateway.venue.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.levelwire.gateway.venue.MalformedPacketException;
import org.agrona.DirectBuffer;

/** Finds the IP header in a frame. */
final class LinkLayer {
    /** The offset for a frame that carries something else, such as ARP. */
    static final int NOT_IP = -1;

    private static final int BSD_LOOPBACK = 0;
    private static final int ETHERNET = 1;
    private static final int BSD_RAW = 12;
    private static final int OPENBSD_RAW = 14;
    private static final int RAW = 101;
    private static final int OPENBSD_LOOPBACK = 108;
    private static final int LINUX_COOKED = 113;
    private static final int RAW_IPV4 = 228;
    private static final int RAW_IPV6 = 229;
    private static final int LINUX_COOKED_V2 = 276;

    private static final int IPV4_TYPE = 0x0800;
    private static final int IPV6_TYPE = 0x86dd;
    private static final int VLAN_TYPE = 0x8100;
    private static final int QINQ_TYPE = 0x88a8;
    private static final int OLD_QINQ_TYPE = 0x9100;

    private LinkLayer() {}

    /** Returns the offset of the IP header, which may lie beyond the end of a short frame, or {@link #NOT_IP}. */
    static int ipOffset(int linkType, DirectBuffer buffer, int start, int end) {
        return switch (linkType) {
            case ETHERNET -> afterTags(buffer, start + 12, start + 14, end);
            case LINUX_COOKED -> afterTags(buffer, start + 14, start + 16, end);
            case LINUX_COOKED_V2 -> afterTags(buffer, start, start + 20, end);
            case BSD_LOOPBACK, OPENBSD_LOOPBACK -> start + 4;
            case RAW, BSD_RAW, OPENBSD_RAW, RAW_IPV4, RAW_IPV6 -> start;
            default ->
                throw new MalformedPacketException("its link type " + linkType
                        + " is unknown: only Ethernet, Linux cooked, raw IP and loopback frames are read");
        };
    }

    private static int afterTags(DirectBuffer buffer, int firstType, int firstPayload, int end) {
        int typeAt = firstType;
        for (int payload = firstPayload; payload <= end; payload += 4) {
            int type = buffer.getShort(typeAt, BIG_ENDIAN) & 0xffff;
            if (type != VLAN_TYPE && type != QINQ_TYPE && type != OLD_QINQ_TYPE) {
                return type == IPV4_TYPE || type == IPV6_TYPE ? payload : NOT_IP;
            }
            typeAt = payload + 2;
        }
        return NOT_IP;
    }
}
