package io.levelwire.gateway.venue.cme;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.VenuePacket.Kind;
import java.util.List;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Checks each packet, and hands it to its channel or, if it is of a snapshot or definition feed, decodes it at once. */
final class CmeHandler implements VenueHandler {
    /** How often the packets of one channel make the others give up their gaps. */
    private static final long SWEEP_NS = 1_000_000;

    private final InstrumentBooks books;
    private final DefinitionDecoder definitions;
    private final CmeChannels channels;
    private long sweptNs;

    CmeHandler(VenueContext context) {
        books = new InstrumentBooks(context);
        definitions = new DefinitionDecoder(context.names(), books);
        channels = new CmeChannels(context, books, definitions);
    }

    @Override
    public void onPacket(VenuePacket packet) {
        int content = PacketCheck.contentOf(packet.buffer(), packet.offset(), packet.length());
        if (Math.abs(packet.arrivalNs() - sweptNs) > SWEEP_NS) {
            onTime(packet.arrivalNs());
        }
        CmeChannel channel = channelOf(packet, content);
        if (channel != null) {
            channel.offer(packet, content);
        } else {
            decodeLoop(packet);
        }
    }

    @Override
    public void onTime(long nowNs) {
        sweptNs = nowNs;
        List<CmeChannel> all = channels.all();
        for (int i = 0; i < all.size(); i++) {
            all.get(i).onTime(nowNs);
        }
    }

    @Override
    public void finish() {
        channels.all().forEach(CmeChannel::flush);
    }

    private @Nullable CmeChannel channelOf(VenuePacket packet, int content) {
        if ((content & PacketCheck.SNAPSHOT) != 0) {
            if ((content & PacketCheck.INCREMENTAL) != 0) {
                throw new MalformedPacketException("it has both snapshots and incremental messages");
            }
            return null;
        }
        if (packet.kind() == Kind.SNAPSHOT || packet.kind() == Kind.DEFINITION) {
            return null;
        }
        return packet.kind() == Kind.CAPTURED || packet.channel() == VenuePacket.UNKNOWN_CHANNEL
                ? channels.ofCaptured(packet, content)
                : channels.numbered(packet.channel());
    }

    /** The snapshot and definition feeds repeat, and each message stands alone, so their packets need no order. */
    private void decodeLoop(VenuePacket packet) {
        DirectBuffer buffer = packet.buffer();
        for (int message = packet.offset() + CmeFraming.PACKET_HEADER; message < packet.offset() + packet.length(); ) {
            long header = CmeFraming.header(buffer, message);
            CmeTemplate template = CmeTemplate.of(header);
            int block = message + CmeFraming.MESSAGE_HEADER;
            int group = block + CmeFraming.blockLength(header);
            if (template != null && template.isDefinition()) {
                definitions.decode(buffer, template, block, group);
            } else if (template != null && template.role() == CmeTemplate.Role.SNAPSHOT) {
                snapshot(packet, template, block, group);
            }
            message += CmeFraming.length(header);
        }
    }

    private void snapshot(VenuePacket packet, CmeTemplate template, int block, int group) {
        InstrumentBook book = books.find(packet.buffer().getInt(block + BookSnapshot.SECURITY_ID, LITTLE_ENDIAN));
        if (book != null) {
            CmeChannel channel = book.channel != null ? book.channel : channels.ofSnapshot(packet);
            BookSnapshot snapshot = book.readSnapshot(packet.buffer(), template, block, group);
            if (channel != null) {
                channel.onSnapshot(book, snapshot);
            } else {
                book.rebuild(snapshot, true, true, 0);
            }
        }
    }
}
