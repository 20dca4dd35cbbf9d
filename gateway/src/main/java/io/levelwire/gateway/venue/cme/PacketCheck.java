package io.levelwire.gateway.venue.cme;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.cme.CmeTemplate.Role;
import org.agrona.DirectBuffer;

/** Checks every length of a packet before any of it is decoded, and tells what it holds. */
final class PacketCheck {
    /** Messages that only an incremental feed has. */
    static final int INCREMENTAL = 1;

    static final int SNAPSHOT = 2;

    /** Definitions that are marked as part of a loop. */
    static final int REPLAYED_DEFINITION = 4;

    static final int CHANNEL_RESET = 8;

    private static final int SCHEMA_ID = 1;
    private static final int ORDER_GROUP_HEADER = 8;

    private PacketCheck() {}

    /**
     * Returns the sum of the constants above that apply; 0 for heartbeats and unknown templates.
     *
     * @throws MalformedPacketException if the packet is not valid
     */
    static int contentOf(DirectBuffer buffer, int offset, int length) {
        if (length < CmeFraming.PACKET_HEADER) {
            throw new MalformedPacketException("its " + length + " bytes are too few for an MDP 3.0 header");
        }
        int content = 0;
        int end = offset + length;
        for (int message = offset + CmeFraming.PACKET_HEADER; message < end; ) {
            if (end - message < CmeFraming.MESSAGE_HEADER) {
                throw new MalformedPacketException("it ends within a message's header");
            }
            long header = CmeFraming.header(buffer, message);
            int block = message + CmeFraming.MESSAGE_HEADER;
            int group = block + CmeFraming.blockLength(header);
            int next = message + CmeFraming.length(header);
            if (group > next || next > end || CmeFraming.schemaId(header) != SCHEMA_ID) {
                throw badHeader(header, end - message);
            }
            CmeTemplate template = CmeTemplate.of(header);
            if (template != null) {
                if (group - block < template.blockNeeded()) {
                    throw fault(header, "a block that is too short for its fields");
                }
                if (template.role() == Role.BOOK || template.role() == Role.TRADE) {
                    checkOrders(buffer, header, afterGroup(buffer, header, group, next, template.entryNeeded()), next);
                    content |= INCREMENTAL;
                } else {
                    content |= checkOther(buffer, header, template, block, next);
                }
            }
            message = next;
        }
        return content;
    }

    private static int checkOther(DirectBuffer buffer, long header, CmeTemplate template, int block, int end) {
        int group = block + CmeFraming.blockLength(header);
        if (template.entryNeeded() > 0) {
            afterGroup(buffer, header, group, end, template.entryNeeded());
        } else if (template.isDefinition()) {
            int feedTypes = afterGroup(buffer, header, group, end, 0);
            afterGroup(buffer, header, feedTypes, end, DefinitionDecoder.FEED_TYPE_LENGTH);
            return DefinitionDecoder.isReplayed(buffer, block) ? REPLAYED_DEFINITION : INCREMENTAL;
        }
        if (template.role() == Role.SNAPSHOT || template.role() == Role.ORDER_SNAPSHOT) {
            return SNAPSHOT;
        }
        return template.role() == Role.CHANNEL_RESET ? INCREMENTAL | CHANNEL_RESET : INCREMENTAL;
    }

    private static int afterGroup(DirectBuffer buffer, long header, int group, int end, int entryNeeded) {
        if (end - group < CmeFraming.GROUP_HEADER) {
            throw fault(header, "no room for a group");
        }
        int groupHeader = CmeFraming.groupHeader(buffer, group);
        int after = group + CmeFraming.groupLength(groupHeader);
        if (after > end) {
            throw fault(header, "a group that is longer than the message");
        }
        if (CmeFraming.entryLength(groupHeader) < entryNeeded && CmeFraming.entryCount(groupHeader) > 0) {
            throw fault(header, "entries that are too short for their fields");
        }
        return after;
    }

    /** The group of orders is not read, and early versions of the book lack it. Its header has the count in its last byte. */
    private static void checkOrders(DirectBuffer buffer, long header, int group, int end) {
        if (end - group >= ORDER_GROUP_HEADER) {
            long groupHeader = buffer.getLong(group, LITTLE_ENDIAN);
            if ((groupHeader & 0xFFFF) * (groupHeader >>> 56) > end - group - ORDER_GROUP_HEADER) {
                throw fault(header, "a group of orders that is longer than the message");
            }
        }
    }

    private static MalformedPacketException badHeader(long header, int left) {
        int length = CmeFraming.length(header);
        if (length < CmeFraming.MESSAGE_HEADER || length > left) {
            return new MalformedPacketException(
                    "a message has the length " + length + ", with " + left + " bytes left in the packet");
        }
        return CmeFraming.schemaId(header) != SCHEMA_ID
                ? new MalformedPacketException(
                        "a message has schema " + CmeFraming.schemaId(header) + ", and MDP 3.0 is schema 1")
                : fault(header, "a block that is longer than the message");
    }

    private static MalformedPacketException fault(long header, String what) {
        return new MalformedPacketException("a message of template " + CmeFraming.templateId(header) + " has " + what);
    }
}
