package io.levelwire.gateway.client;

import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.gateway.access.AccessKey;
import io.levelwire.gateway.access.ControlSignature;
import io.levelwire.gateway.aeron.DriverConnection;
import java.time.Duration;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Signs what an operator sends on the control channel, if the operator has a key. */
final class ControlSigner {
    private final DriverConnection connection;
    private final Subscription replies;
    private final Duration timeout;
    private final @Nullable AccessKey key;

    ControlSigner(DriverConnection connection, Subscription replies, Duration timeout) {
        this.connection = connection;
        this.replies = replies;
        this.timeout = timeout;
        key = connection.channels().access().clientKey();
    }

    /** Opens the stream of commands, with room for a message of a length and its signature. */
    ExclusivePublication openCommands(int maxLength) {
        return connection.publishControl(
                Streams.COMMANDS, maxLength + (key == null ? 0 : ControlSignature.MAX_OVERHEAD));
    }

    /** Returns what to offer for a message. Replies that arrive while it waits for its tickets go to a handler. */
    DirectBuffer sign(ExclusivePublication commands, DirectBuffer message, int length, FragmentHandler otherReplies) {
        if (key == null) {
            return new UnsafeBuffer(message, 0, length);
        }
        ControlSignature signature = new ControlSignature(key);
        DirectBuffer request = signature.challengeRequest();
        connection.await(
                timeout,
                () -> replies.isConnected() && commands.offer(request) > 0,
                "no appliance is taking commands on " + commands.channel(),
                "check that `levelwire run` is running");
        FragmentHandler onReply = (reply, offset, size, frame) -> {
            if (!signature.onReply(reply, offset, size)) {
                otherReplies.onFragment(reply, offset, size, frame);
            }
        };
        connection.await(
                timeout,
                () -> {
                    replies.poll(onReply, 16);
                    return signature.isAnswered(replies.imageCount());
                },
                "the appliance did not answer with a challenge, so the command was not sent",
                "if it runs a release without keys, leave out --key and key_file");
        return signature.sign(message, 0, length);
    }
}
