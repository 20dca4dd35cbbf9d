package io.levelwire.gateway.client;

import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.aeron.DriverConnection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.jspecify.annotations.Nullable;

/** Sends commands to a running appliance, and waits for their acknowledgements. */
public final class OperatorClient implements AutoCloseable {
    /**
     * An appliance's acknowledgement of a command.
     *
     * @param item which of a load's inputs it refused, from 0; or -1
     */
    public record Answer(Partition partition, long request, boolean accepted, int item, String text) {
        /** Reads an acknowledgement. */
        public static Answer of(DirectBuffer buffer, int offset) {
            AcknowledgementDecoder answer =
                    new AcknowledgementDecoder().wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder());
            return new Answer(
                    new Partition(answer.stamp().partition(), answer.stamp().partitions()),
                    answer.request(),
                    answer.accepted() == Bool.TRUE,
                    answer.item(),
                    answer.text());
        }
    }

    private final DriverConnection connection;
    private final Duration timeout;
    private final Subscription replies;
    private final ControlSigner signer;

    /** Kept from one command to the next, since a large load takes hundreds. */
    private @Nullable ExclusivePublication publication;

    /** The longest command that it was opened for. */
    private int longest;

    public OperatorClient(DriverConnection connection, Duration timeout) {
        this.connection = connection;
        this.timeout = timeout;
        replies = connection.subscribeToControl(Streams.REPLIES);
        signer = new ControlSigner(connection, replies, timeout);
    }

    /** Returns the answer of each partition that is listening, in their order. */
    public List<Answer> send(OperatorCommand command) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        int length = command.encode(buffer);
        List<Answer> answers = new ArrayList<>();
        FragmentHandler onReply = (reply, offset, replyLength, frame) -> {
            if (new MessageHeaderDecoder().wrap(reply, offset).templateId() == AcknowledgementDecoder.TEMPLATE_ID) {
                Answer answer = Answer.of(reply, offset);
                if (answer.request() == command.request()) {
                    // A load in slices is acknowledged twice.
                    answers.removeIf(earlier -> earlier.partition().equals(answer.partition()));
                    answers.add(answer);
                }
            }
        };
        ExclusivePublication commands = publicationFor(length);
        DirectBuffer signed = signer.sign(commands, buffer, length, onReply);
        connection.await(
                timeout,
                () -> replies.isConnected() && commands.offer(signed) > 0,
                "no appliance is taking commands on " + commands.channel(),
                "check that `levelwire run` is running");
        connection.await(
                timeout,
                () -> {
                    replies.poll(onReply, 16);
                    return !answers.isEmpty()
                            && answers.size()
                                    >= Math.min(answers.get(0).partition().count(), replies.imageCount());
                },
                "the command was sent and not answered",
                "it may yet apply: look at `ctl status` before you send it again");
        answers.sort(Comparator.comparingInt(answer -> answer.partition().number()));
        return answers;
    }

    private ExclusivePublication publicationFor(int length) {
        if (publication == null || length > longest) {
            CloseHelper.close(publication);
            longest = length;
            publication = signer.openCommands(length);
        }
        return publication;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(publication, replies);
    }
}
