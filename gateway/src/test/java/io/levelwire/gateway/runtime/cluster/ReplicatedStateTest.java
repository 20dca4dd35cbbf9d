package io.levelwire.gateway.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.EnvelopeEncoder;
import io.levelwire.codecs.sbe.EnvelopeKind;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.input.Start;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalRecorder;
import io.levelwire.gateway.runtime.AlarmRing;
import io.levelwire.gateway.sequencer.MessageCopy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;

class ReplicatedStateTest {
    private static final int ENVELOPES = 40;

    private final List<Long> applied = new ArrayList<>();
    private final JournalRecorder journal = (kind, buffer, offset, length) -> {
        if (kind == EntryKind.MARKET && length == Long.BYTES) {
            applied.add(buffer.getLong(offset));
        }
    };

    /** A client sends again from anywhere, envelopes are lost, and the node goes through a snapshot at any point. */
    @Property(tries = 50, seed = "10")
    void whateverIsSentAgainEachEnvelopeAppliesOnceAndInOrder(@ForAll long seed) {
        Random random = new Random(seed);
        applied.clear();
        ReplicatedState replica = replica(null);
        MessageFrames folder = new MessageFrames();
        Stream.of(new Start(1, TimeSource.FEED), new Loaded())
                .map(MessageCopy::of)
                .forEach(input -> folder.add(input.buffer(), 0, input.length()));
        offer(replica, 1, 1, EnvelopeKind.PART, folder.buffer(), 0, 9);
        replica = replica(replica.snapshot());
        offer(replica, 1, 2, EnvelopeKind.FOLDER, folder.buffer(), 9, folder.length() - 9);
        offer(replica, 2, 1, EnvelopeKind.FOLDER, folder.buffer(), 0, folder.length());
        assertThat(replica.engine().inputCount()).isEqualTo(2);

        for (long acknowledged = 0; acknowledged < ENVELOPES; ) {
            long sequence = Math.max(1, Math.min(ENVELOPES, acknowledged + random.nextInt(7) - 2));
            MessageFrames contents = new MessageFrames();
            UnsafeBuffer number = new UnsafeBuffer(new byte[Long.BYTES]);
            number.putLong(0, sequence);
            contents.add(number, 0, Long.BYTES);
            acknowledged = offer(replica, 3, sequence, EnvelopeKind.MARKET, contents.buffer(), 0, contents.length());
            replica = random.nextInt(10) == 0 ? replica(replica.snapshot()) : replica;
        }

        assertThat(applied)
                .isEqualTo(LongStream.rangeClosed(1, ENVELOPES).boxed().toList());
    }

    @Property(tries = 300, seed = "11")
    void aDamagedEnvelopeBreaksNothing(@ForAll long seed) {
        Random random = new Random(seed);
        ReplicatedState replica = replica(null);
        MessageFrames folder = new MessageFrames();
        Stream.of(new Start(1, TimeSource.FEED), new Loaded())
                .map(MessageCopy::of)
                .forEach(input -> folder.add(input.buffer(), 0, input.length()));
        offer(replica, 1, 1, EnvelopeKind.FOLDER, folder.buffer(), 0, folder.length());
        byte[] message =
                envelope(1, 2, EnvelopeKind.get((short) random.nextInt(5)), folder.buffer(), 0, folder.length());
        message[random.nextInt(message.length)] = (byte) random.nextInt();
        int length = random.nextBoolean() ? message.length : random.nextInt(message.length);

        replica.onEnvelope(new UnsafeBuffer(message, 0, length), 0, length, 0);

        assertThat(replica.engine().refusalCount()).isEqualTo(replica.engine().inputCount() - 2);
    }

    private ReplicatedState replica(byte[] snapshot) {
        return new ReplicatedState(snapshot, journal, new AlarmRing(() -> {}), (buffer, offset, length) -> {});
    }

    private static long offer(
            ReplicatedState replica,
            long sender,
            long sequence,
            EnvelopeKind kind,
            DirectBuffer contents,
            int offset,
            int length) {
        byte[] message = envelope(sender, sequence, kind, contents, offset, length);
        return replica.onEnvelope(new UnsafeBuffer(message), 0, message.length, 0).sequence;
    }

    private static byte[] envelope(
            long sender, long sequence, EnvelopeKind kind, DirectBuffer contents, int offset, int length) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        int size = new EnvelopeEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .sender(sender)
                .sequence(sequence)
                .acknowledged(0)
                .kind(kind)
                .putContents(contents, offset, length)
                .limit();
        return Arrays.copyOf(buffer.byteArray(), size);
    }
}
