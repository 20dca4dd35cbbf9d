package io.levelwire.gateway.appliance;

import io.aeron.ExclusivePublication;
import io.aeron.Publication;
import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.transport.Link;
import io.levelwire.gateway.transport.Publisher;
import org.agrona.DirectBuffer;

/** Where the engine's outputs go. All are published, acknowledgements also go back to the operator, and some to the inbox. */
final class Outlet implements OutputSink {
    final Publisher levels;
    final Inbox inbox;

    private final ExclusivePublication replies;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();

    Outlet(Link link, Counters counters) {
        levels = counters.publisher(link);
        inbox = new Inbox(counters::countAlarm);
        replies = link.publishControl(Streams.REPLIES, Streams.MAX_MESSAGE_LENGTH);
    }

    @Override
    public void onOutput(DirectBuffer buffer, int offset, int length) {
        levels.onOutput(buffer, offset, length);
        inbox.onOutput(buffer, offset, length);
        if (header.wrap(buffer, offset).templateId() == AcknowledgementDecoder.TEMPLATE_ID
                && replies.offer(buffer, offset, length) == Publication.ADMIN_ACTION) {
            replies.offer(buffer, offset, length);
        }
    }
}
