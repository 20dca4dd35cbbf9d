package io.levelwire.gateway.aeron;

import io.aeron.FragmentAssembler;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.FrameDescriptor;
import io.aeron.logbuffer.Header;
import java.util.function.IntPredicate;
import org.agrona.DirectBuffer;
import org.agrona.collections.IntHashSet;

/**
 * Puts fragments together for a channel whose senders come and go, as each {@code ctl} does. Aeron's own assembler keeps a
 * buffer for every sender that it has seen; this keeps one only while a message is incomplete.
 */
public final class CommandAssembler implements FragmentHandler {
    final FragmentAssembler assembler;
    private final IntPredicate isConnected;

    /** The sessions that have a buffer. */
    private final IntHashSet incomplete = new IntHashSet();

    /** Creates an assembler that can ask whether a session's sender is still there. */
    public CommandAssembler(IntPredicate isConnected, FragmentHandler onMessage) {
        this.isConnected = isConnected;
        assembler = new FragmentAssembler(onMessage);
    }

    @Override
    public void onFragment(DirectBuffer buffer, int offset, int length, Header header) {
        int session = header.sessionId();
        int flags = header.flags();
        if ((flags & FrameDescriptor.UNFRAGMENTED) == FrameDescriptor.BEGIN_FRAG_FLAG) {
            freeAbandoned();
            incomplete.add(session);
        }
        assembler.onFragment(buffer, offset, length, header);
        if ((flags & FrameDescriptor.END_FRAG_FLAG) != 0 && incomplete.remove(session)) {
            assembler.freeSessionBuffer(session);
        }
    }

    private void freeAbandoned() {
        incomplete.removeIfInt(session -> !isConnected.test(session) && assembler.freeSessionBuffer(session));
    }
}
