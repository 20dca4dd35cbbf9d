package io.levelwire.gateway.runtime;

import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.engine.control.CommandPieces;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.engine.version.SchemaLayout;
import java.nio.ByteBuffer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/** Passes alarms, refusals and commands to the {@link Supervisor} to log, because the core thread never logs. */
public final class AlarmRing implements OutputSink {
    private static final int CAPACITY_BYTES = 256 * 1024;
    private static final int NOTICE = 1;

    /** The fields that a command of any version has. */
    private static final int COMMAND_HEAD_LENGTH =
            MessageHeaderDecoder.ENCODED_LENGTH + SchemaLayout.of(0).blockLength(OperatorCommandDecoder.TEMPLATE_ID);

    private final Runnable onAlarm;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final OperatorCommandDecoder command = new OperatorCommandDecoder();

    /** What does not fit is lost here, but is in the journal. */
    private final RingBuffer notices = new OneToOneRingBuffer(
            new UnsafeBuffer(ByteBuffer.allocateDirect(CAPACITY_BYTES + RingBufferDescriptor.TRAILER_LENGTH)));

    private boolean muted;

    public AlarmRing(Runnable onAlarm) {
        this.onAlarm = onAlarm;
    }

    /** Drops notices, while the engine reapplies inputs that were already reported. */
    public void mute(boolean on) {
        muted = on;
    }

    @Override
    public void onOutput(DirectBuffer buffer, int offset, int length) {
        int template = muted ? 0 : header.wrap(buffer, offset).templateId();
        if (template == AlarmDecoder.TEMPLATE_ID) {
            onAlarm.run();
        }
        if (template == AlarmDecoder.TEMPLATE_ID || template == RefusalDecoder.TEMPLATE_ID) {
            notices.write(NOTICE, buffer, offset, length);
        }
    }

    /**
     * Notes an operator's message, and returns how much of it to journal. Anything but a command is journaled as an
     * empty one, which the engine refuses: it must not pass for an input of our own.
     */
    public int admitCommand(DirectBuffer buffer, int offset, int length) {
        boolean isCommand = length >= COMMAND_HEAD_LENGTH
                && header.wrap(buffer, offset).templateId() == OperatorCommandDecoder.TEMPLATE_ID
                && length
                        <= header.encodedLength()
                                + header.blockLength()
                                + Integer.BYTES
                                + OperatorCommand.MAX_LOAD_BYTES
                && command.wrap(buffer, offset + header.encodedLength(), header.blockLength(), 0)
                                .kind()
                        != CommandKind.SKIP;
        if (isCommand
                && !muted
                && !CommandPieces.isTransport(command.kind())
                && !command.subject().equals(CommandPieces.PROBE)) {
            notices.write(NOTICE, buffer, offset, COMMAND_HEAD_LENGTH);
        }
        return isCommand ? length : 0;
    }

    /** Hands over the waiting notices. For the supervisor's thread. */
    public void read(OutputSink reader) {
        notices.read((type, buffer, offset, length) -> reader.onOutput(buffer, offset, length));
    }
}
