package io.levelwire.gateway.runtime.cluster;

import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.util.Comparator;
import java.util.List;
import org.agrona.collections.Long2ObjectHashMap;
import org.agrona.concurrent.UnsafeBuffer;

/** What the cluster knows of each client, so that an envelope which is sent again is not applied again. */
final class SenderRegistry {
    /** Beyond this many, the least recently active is evicted. */
    private static final int MAX_SENDERS = 4096;

    /** One client. */
    static final class Sender {
        final long id;

        /** The latest envelope that has been applied. */
        long sequence;

        long refusals;

        /** The parts received so far of a fragmented message. */
        MessageFrames parts = new MessageFrames();

        byte[] answer = {};

        private long lastEnvelopeCount;

        private Sender(long id, long sequence) {
            this.id = id;
            this.sequence = sequence;
        }
    }

    private final Long2ObjectHashMap<Sender> byId = new Long2ObjectHashMap<>();
    private long envelopeCount;

    /** Returns an envelope's sender. One that is new, or evicted, goes on from what it says has been acknowledged. */
    Sender of(long id, long acknowledged) {
        Sender sender = byId.get(id);
        if (sender == null) {
            if (byId.size() == MAX_SENDERS) {
                byId.remove(leastRecentFirst().get(0).id);
            }
            sender = new Sender(id, acknowledged);
            byId.put(id, sender);
        }
        sender.lastEnvelopeCount = ++envelopeCount;
        return sender;
    }

    void save(StateWriter out) {
        out.each(
                leastRecentFirst(),
                sender -> out.integer(sender.id)
                        .integer(sender.sequence)
                        .integer(sender.refusals)
                        .bytes(sender.parts.toBytes())
                        .bytes(sender.answer));
    }

    void restore(StateReader in) {
        in.each(() -> {
            Sender sender = of(in.integer(), in.integer());
            sender.refusals = in.integer();
            byte[] parts = in.bytes();
            sender.parts.addRaw(new UnsafeBuffer(parts), 0, parts.length);
            sender.answer = in.bytes();
        });
    }

    private List<Sender> leastRecentFirst() {
        return byId.values().stream()
                .sorted(Comparator.comparingLong(sender -> sender.lastEnvelopeCount))
                .toList();
    }
}
