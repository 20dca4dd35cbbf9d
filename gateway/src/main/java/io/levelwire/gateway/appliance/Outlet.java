package io.levelwire.gateway.appliance;

import io.aeron.Counter;
import io.aeron.ExclusivePublication;
import io.aeron.Publication;
import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.transport.Link;
import io.levelwire.gateway.transport.Publisher;
import java.nio.ByteBuffer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/**
 * Where the engine's outputs go. All are published; acknowledgements also go back to the operator; and whatever a person
 * should read is left in a ring for the {@link Supervisor}, because the core thread never logs.
 */
final class Outlet implements OutputSink {
    private static final int NOTICE_BYTES = 256 * 1024;
    private static final int NOTICE = 1;

    final Publisher levels;
    private final ExclusivePublication replies;
    private final Counter alarms;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final RingBuffer notices = new OneToOneRingBuffer(
            new UnsafeBuffer(ByteBuffer.allocateDirect(NOTICE_BYTES + RingBufferDescriptor.TRAILER_LENGTH)));

    Outlet(Link link, Counters counters) {
        levels = new Publisher(link.publishOutputs(Streams.LEVELS), counters.dropped);
        replies = link.publishControl(Streams.REPLIES, Streams.MAX_MESSAGE_LENGTH);
        alarms = counters.alarms;
    }

    @Override
    public void onOutput(DirectBuffer buffer, int offset, int length) {
        levels.onOutput(buffer, offset, length);
        switch (header.wrap(buffer, offset).templateId()) {
            case RefusalDecoder.TEMPLATE_ID -> notice(buffer, offset, length);
            case AlarmDecoder.TEMPLATE_ID -> {
                alarms.incrementRelease();
                notice(buffer, offset, length);
            }
            case AcknowledgementDecoder.TEMPLATE_ID -> {
                if (replies.offer(buffer, offset, length) == Publication.ADMIN_ACTION) {
                    replies.offer(buffer, offset, length);
                }
            }
            default -> {}
        }
    }

    /** Leaves a message for the supervisor, unless the ring is full: the journal has it in any case. */
    void notice(DirectBuffer buffer, int offset, int length) {
        notices.write(NOTICE, buffer, offset, length);
    }

    /** Hands over the waiting notices. For the supervisor's thread. */
    void readNotices(OutputSink reader) {
        notices.read((type, buffer, offset, length) -> reader.onOutput(buffer, offset, length));
    }
}
