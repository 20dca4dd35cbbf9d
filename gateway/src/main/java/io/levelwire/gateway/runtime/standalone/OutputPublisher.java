package io.levelwire.gateway.runtime.standalone;

import io.aeron.ExclusivePublication;
import io.aeron.Publication;
import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.aeron.BacklogPublisher;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.runtime.AlarmRing;
import io.levelwire.gateway.runtime.ApplianceCounters;
import org.agrona.DirectBuffer;

/** Publishes every output. Acknowledgements also go to the operator, and alarms to the {@link AlarmRing}. */
final class OutputPublisher implements OutputSink {
    final BacklogPublisher levels;
    final AlarmRing alarms;

    private final ExclusivePublication replies;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();

    OutputPublisher(DriverConnection connection, ApplianceCounters counters, AlarmRing alarms) {
        levels = counters.publisher(connection);
        this.alarms = alarms;
        replies = connection.publishControl(Streams.REPLIES, Streams.MAX_MESSAGE_LENGTH);
    }

    @Override
    public void onOutput(DirectBuffer buffer, int offset, int length) {
        levels.onOutput(buffer, offset, length);
        alarms.onOutput(buffer, offset, length);
        if (header.wrap(buffer, offset).templateId() == AcknowledgementDecoder.TEMPLATE_ID) {
            reply(buffer, offset, length);
        }
    }

    /** Sends a message to the operators alone. */
    void reply(DirectBuffer buffer, int offset, int length) {
        if (replies.offer(buffer, offset, length) == Publication.ADMIN_ACTION) {
            replies.offer(buffer, offset, length);
        }
    }
}
