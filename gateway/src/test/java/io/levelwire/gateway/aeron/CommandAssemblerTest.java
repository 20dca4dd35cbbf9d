package io.levelwire.gateway.aeron;

import static io.aeron.logbuffer.FrameDescriptor.BEGIN_FRAG_FLAG;
import static io.aeron.logbuffer.FrameDescriptor.END_FRAG_FLAG;
import static org.assertj.core.api.Assertions.assertThat;

import io.aeron.logbuffer.Header;
import io.aeron.protocol.DataHeaderFlyweight;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class CommandAssemblerTest {
    private static final int PAYLOAD = 32;
    private static final int FRAME = DataHeaderFlyweight.HEADER_LENGTH + PAYLOAD;
    private static final int GONE = 1;

    private final List<Integer> lengths = new ArrayList<>();
    private final CommandAssembler commands =
            new CommandAssembler(session -> session != GONE, (buffer, offset, length, header) -> lengths.add(length));

    @Test
    void interleavedMessagesArriveWholeAndLeaveNoBuffer() {
        send(2, 0, BEGIN_FRAG_FLAG);
        send(3, 0, BEGIN_FRAG_FLAG);
        send(2, 1, 0);
        send(3, 1, END_FRAG_FLAG);
        send(2, 2, END_FRAG_FLAG);
        send(2, 3, BEGIN_FRAG_FLAG | END_FRAG_FLAG);

        assertThat(lengths).containsExactly(2 * PAYLOAD, 3 * PAYLOAD, PAYLOAD);
        assertThat(commands.assembler.freeSessionBuffer(2)).isFalse();
        assertThat(commands.assembler.freeSessionBuffer(3)).isFalse();
    }

    @Test
    void aSenderThatWentInMidMessageLeavesNoBuffer() {
        send(GONE, 0, BEGIN_FRAG_FLAG);
        send(2, 0, BEGIN_FRAG_FLAG);

        assertThat(commands.assembler.freeSessionBuffer(GONE)).isFalse();
        assertThat(commands.assembler.freeSessionBuffer(2)).isTrue();
    }

    private void send(int session, int place, int flags) {
        UnsafeBuffer term = new UnsafeBuffer(new byte[(place + 1) * FRAME]);
        DataHeaderFlyweight frame = new DataHeaderFlyweight();
        frame.wrap(term, place * FRAME, FRAME);
        frame.sessionId(session).termOffset(place * FRAME).flags((short) flags).frameLength(FRAME);
        Header header = new Header(0, 16);
        header.buffer(term);
        header.offset(place * FRAME);
        commands.onFragment(term, place * FRAME + DataHeaderFlyweight.HEADER_LENGTH, PAYLOAD, header);
    }
}
