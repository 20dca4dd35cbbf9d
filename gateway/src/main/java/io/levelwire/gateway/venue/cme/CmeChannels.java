package io.levelwire.gateway.venue.cme;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenuePacket;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds a packet's channel. Live, the configuration says. In a capture a destination, which is an address and a port, is a line of
 * an incremental feed once it has carried a message that no other feed has. It is a line of the same channel as another if their
 * ports are 14000 and 15000 plus one number, if both carry the same packet, or, outside those ports, the same instrument.
 */
final class CmeChannels {
    private static final int DESTINATIONS_PER_CHANNEL = 16;

    /** How many of a destination's first packets are compared with those of others. */
    private static final int COMPARED_PACKETS = 4096;

    private static final int RECENT_PACKETS = 8192;
    private static final int NO_NUMBER = -1;

    private static final class Destination {
        final int port;

        @Nullable
        CmeChannel channel;

        int packetsToCompare = COMPARED_PACKETS;

        Destination(int port) {
            this.port = port;
        }
    }

    private final VenueContext context;
    private final InstrumentBooks books;
    private final DefinitionDecoder definitions;
    private final List<CmeChannel> all = new ArrayList<>();
    private final Int2ObjectHashMap<CmeChannel> byNumber = new Int2ObjectHashMap<>();
    private final Long2ObjectHashMap<Destination> destinations = new Long2ObjectHashMap<>();
    private final List<Destination> lines = new ArrayList<>();
    private final long[] recentHashes = new long[RECENT_PACKETS];
    private final @Nullable Destination[] recentDestinations = new Destination[RECENT_PACKETS];

    CmeChannels(VenueContext context, InstrumentBooks books, DefinitionDecoder definitions) {
        this.context = context;
        this.books = books;
        this.definitions = definitions;
    }

    List<CmeChannel> all() {
        return all;
    }

    /** Returns the channel that the configuration gives this number. */
    CmeChannel numbered(int number) {
        CmeChannel channel = byNumber.get(number);
        if (channel == null) {
            channel = create();
            byNumber.put(number, channel);
        }
        return channel;
    }

    /** Returns the channel of a snapshot's packet, if its configuration or its port tells. */
    @Nullable
    CmeChannel ofSnapshot(VenuePacket packet) {
        return packet.channel() != VenuePacket.UNKNOWN_CHANNEL
                ? numbered(packet.channel())
                : byNumber.get(numberOf(packet.port()));
    }

    /** Returns the channel whose incremental feed a captured packet is of, or null if it is not known to be of one. */
    @Nullable
    CmeChannel ofCaptured(VenuePacket packet, int content) {
        Destination destination = destinationOf(packet);
        CmeChannel channel = destination.channel;
        if ((content & PacketCheck.INCREMENTAL) != 0) {
            if (channel == null) {
                open(destination);
            }
            if (destination.packetsToCompare > 0) {
                destination.packetsToCompare--;
                compare(destination, packet);
            }
            return destination.channel;
        }
        if (content == 0) {
            if (destination.packetsToCompare > 0 && earlierCopy(destination, packet) != null && channel == null) {
                context.counters().increment(VenueCounter.DUPLICATES);
            }
            return channel;
        }
        return channel != null && channel.next() == CmeFraming.sequence(packet.buffer(), packet.offset())
                ? channel
                : null;
    }

    private Destination destinationOf(VenuePacket packet) {
        long key = ((long) packet.address() << 32) | packet.port();
        Destination destination = destinations.get(key);
        if (destination == null) {
            if (destinations.size()
                    >= DESTINATIONS_PER_CHANNEL * context.limits().channels()) {
                throw new MalformedPacketException(
                        "it goes to a new address or port, beyond the limit of " + destinations.size());
            }
            destination = new Destination(packet.port());
            destinations.put(key, destination);
        }
        return destination;
    }

    private void open(Destination destination) {
        int number = numberOf(destination.port);
        // A second address with the same port may be another channel's, so its content decides.
        boolean isPortTaken = lines.stream().anyMatch(line -> line.port == destination.port);
        destination.channel = number == NO_NUMBER || isPortTaken ? create() : numbered(number);
        lines.add(destination);
    }

    private void compare(Destination destination, VenuePacket packet) {
        CmeChannel own = destination.channel;
        Destination copy = earlierCopy(destination, packet);
        CmeChannel other = copy != null ? copy.channel : null;
        if (other == null) {
            other = channelOfInstrument(packet);
            if (other != null && own != null && other != own && haveNumbersOfTheirOwn(own, other)) {
                return;
            }
        }
        if (own != null && other != null && other != own) {
            boolean isAhead = own.next() > other.next();
            merge(isAhead ? other : own, isAhead ? own : other);
        }
    }

    private boolean haveNumbersOfTheirOwn(CmeChannel one, CmeChannel other) {
        return byNumber.containsValue(one) && byNumber.containsValue(other);
    }

    private void merge(CmeChannel from, CmeChannel into) {
        into.absorb(from);
        all.remove(from);
        byNumber.replaceAll((Integer number, CmeChannel channel) -> channel == from ? into : channel);
        for (Destination line : lines) {
            line.channel = line.channel == from ? into : line.channel;
        }
    }

    /** Remembers a packet, and returns the other destination that had the same bytes lately. */
    private @Nullable Destination earlierCopy(Destination destination, VenuePacket packet) {
        long hash = packet.length();
        for (int at = 0; at < packet.length(); at += Long.BYTES) {
            hash = DefinitionDecoder.mix(
                    hash, packet.buffer().getLong(packet.offset() + Math.min(at, packet.length() - Long.BYTES)));
        }
        int slot = (int) hash & (RECENT_PACKETS - 1);
        Destination earlier = recentHashes[slot] == hash ? recentDestinations[slot] : null;
        recentHashes[slot] = hash;
        recentDestinations[slot] = destination;
        return earlier == destination ? null : earlier;
    }

    /** Returns the channel that has carried the first of a packet's instruments that any has. */
    private @Nullable CmeChannel channelOfInstrument(VenuePacket packet) {
        DirectBuffer buffer = packet.buffer();
        for (int message = packet.offset() + CmeFraming.PACKET_HEADER; message < packet.offset() + packet.length(); ) {
            long header = CmeFraming.header(buffer, message);
            CmeTemplate template = CmeTemplate.of(header);
            if (template != null && template.securityId() > 0) {
                int group = message + CmeFraming.MESSAGE_HEADER + CmeFraming.blockLength(header);
                int groupHeader = CmeFraming.groupHeader(buffer, group);
                for (int i = 0; i < CmeFraming.entryCount(groupHeader); i++) {
                    int entry = group + CmeFraming.GROUP_HEADER + i * CmeFraming.entryLength(groupHeader);
                    InstrumentBook book = books.existing(buffer.getInt(entry + template.securityId(), LITTLE_ENDIAN));
                    if (book != null && book.channel != null) {
                        return book.channel;
                    }
                }
            }
            message += CmeFraming.length(header);
        }
        return null;
    }

    private CmeChannel create() {
        if (all.size() >= context.limits().channels()) {
            throw new MalformedPacketException("it is of a new channel, beyond the limit of " + all.size());
        }
        CmeChannel channel = new CmeChannel(context, books, definitions);
        all.add(channel);
        return channel;
    }

    private static int numberOf(int port) {
        return port >= 14_000 && port < 16_000 ? port % 1000 : NO_NUMBER;
    }
}
