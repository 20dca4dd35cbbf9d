package io.levelwire.gateway.control;

import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.transport.Idling;
import io.levelwire.gateway.transport.Link;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.IdleStrategy;

/** Sends commands to a running appliance, and waits for their acknowledgements. */
public final class Operator {
    /**
     * What the appliance said.
     *
     * @param item which of a load's inputs it refused, from 0; or -1
     */
    public record Answer(boolean accepted, int item, String text) {}

    private final Link link;
    private final Duration patience;
    private final Subscription replies;
    private final IdleStrategy idle = Idling.BACKOFF.strategy();

    public Operator(Link link, Duration patience) {
        this.link = link;
        this.patience = patience;
        replies = link.subscribeToControl(Streams.REPLIES);
    }

    public Answer send(OperatorCommand command) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        int length = command.encode(buffer);
        List<Answer> answers = new ArrayList<>();
        FragmentHandler onReply = (reply, offset, replyLength, frame) -> {
            MessageHeaderDecoder header = new MessageHeaderDecoder().wrap(reply, offset);
            if (header.templateId() == AcknowledgementDecoder.TEMPLATE_ID) {
                AcknowledgementDecoder answer = new AcknowledgementDecoder().wrapAndApplyHeader(reply, offset, header);
                if (answer.request() == command.request()) {
                    answers.add(new Answer(answer.accepted() == Bool.TRUE, answer.item(), answer.text()));
                }
            }
        };
        try (ExclusivePublication commands = link.publishControl(Streams.COMMANDS, length)) {
            waitUntil(
                    () -> replies.isConnected() && commands.offer(buffer, 0, length) > 0,
                    "no appliance is taking commands on " + commands.channel(),
                    "check that `levelwire run` is running");
            waitUntil(
                    () -> replies.poll(onReply, 16) > 0 && !answers.isEmpty(),
                    "the command was sent and not answered",
                    "it may yet apply: look at `ctl status` before you send it again");
        }
        return answers.get(0);
    }

    private void waitUntil(BooleanSupplier done, String cause, String remedy) {
        long deadlineNs = System.nanoTime() + patience.toNanos();
        for (idle.reset(); !done.getAsBoolean(); idle.idle()) {
            link.check();
            if (System.nanoTime() > deadlineNs) {
                throw new EnvironmentException(cause, remedy);
            }
        }
    }
}
