package io.levelwire.gateway.client;

import io.aeron.FragmentAssembler;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import io.aeron.protocol.DataHeaderFlyweight;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.output.OutputSink;
import java.lang.invoke.VarHandle;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/**
 * Polls an untethered subscription, and hands over checked copies of its messages.
 *
 * <p>Once the driver has dropped a subscriber, it clears and reuses the log without waiting for it. A subscriber that was
 * paused, or blocked in its listener, would go on reading a message that is no longer there. A message that changed
 * while it was being copied is left out, and so shows as a gap.
 */
final class CopyingPoller {
    private static final int FRAGMENTS_PER_POLL = 256;

    private final ExpandableArrayBuffer copies =
            new ExpandableArrayBuffer(FRAGMENTS_PER_POLL * (Streams.MAX_MESSAGE_LENGTH + Integer.BYTES));
    private final FragmentHandler copier = new FragmentAssembler(this::copy);
    private final Subscription subscription;
    private int end;

    CopyingPoller(Subscription subscription) {
        this.subscription = subscription;
    }

    Subscription subscription() {
        return subscription;
    }

    /** Returns a count of work done. */
    int poll(OutputSink handler) {
        end = 0;
        int fragments = subscription.poll(copier, FRAGMENTS_PER_POLL);
        for (int at = 0; at < end; at += Integer.BYTES + copies.getInt(at)) {
            handler.onOutput(copies, at + Integer.BYTES, copies.getInt(at));
        }
        return fragments;
    }

    private void copy(DirectBuffer buffer, int offset, int length, Header frame) {
        int term = frame.termId();
        if (length < MessageHeaderDecoder.ENCODED_LENGTH || !isIntact(frame, length)) {
            return;
        }
        copies.putInt(end, length);
        copies.putBytes(end + Integer.BYTES, buffer, offset, length);
        VarHandle.acquireFence();
        // The driver clears a frame's header before its body.
        if (frame.termId() == term && isIntact(frame, length)) {
            end += Integer.BYTES + length;
        }
    }

    private boolean isIntact(Header frame, int length) {
        return frame.streamId() == subscription.streamId()
                && frame.frameLength() == DataHeaderFlyweight.HEADER_LENGTH + length;
    }
}
