package io.levelwire.engine.control;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The inputs of a load or a correction that is sent in several commands.
 *
 * <p>The inputs are framed end to end and cut at any byte. Each {@code PIECE} has the transfer's name as its subject, and
 * its place, from 0, as its number. The {@code LOAD} or {@code CORRECT} that commits them has the same subject, the count
 * of pieces as its number, and no inputs.
 */
public final class CommandPieces {
    /** The size of a piece, which is journaled and copied within one duty cycle. */
    public static final int PIECE_BYTES = 64 * 1024;

    /** The subject of the dry run that asks whether an appliance takes pieces. The first release finds nothing new in it. */
    public static final String PROBE = "pieces";

    /** The answer to {@link #PROBE} from an engine that takes them. */
    public static final String TAKES_PIECES = "pieces are taken";

    /** The item of an acknowledgement while work in slices is under way. */
    public static final int UNDER_WAY = -2;

    private final List<byte[]> inputs = new ArrayList<>();

    /** The start of an input that goes on in the next piece. */
    private MessageFrames rest = new MessageFrames();

    private long count;
    private long bytes;

    /** Tells whether a kind of command only serves to bring a load in, and is no command of an operator's. */
    public static boolean isTransport(CommandKind kind) {
        return kind == CommandKind.COMPARE || kind == CommandKind.PIECE || kind == CommandKind.PROGRESS;
    }

    /** Tells whether a command takes its inputs from earlier pieces. */
    public static boolean isCommit(OperatorCommand command) {
        return (command.kind() == CommandKind.LOAD || command.kind() == CommandKind.CORRECT)
                && command.number() > 0
                && command.inputs().isEmpty();
    }

    /** Tells whether a command asks if pieces are taken. */
    public static boolean isProbe(OperatorCommand command) {
        return command.kind() == CommandKind.LOAD
                && command.dryRun()
                && command.subject().equals(PROBE);
    }

    /** Returns the subject for a command's pieces, and for a {@code PROGRESS} that asks about it. */
    public static String transferOf(OperatorCommand whole) {
        return HexFormat.of().toHexDigits(whole.request());
    }

    /** Returns a command as its pieces, and last their commit. Their requests follow the command's own. */
    public static List<OperatorCommand> split(OperatorCommand whole, String transfer) {
        MessageFrames frames = new MessageFrames();
        whole.inputs().forEach(input -> frames.add(new UnsafeBuffer(input), 0, input.length));
        List<OperatorCommand> commands = new ArrayList<>();
        for (int at = 0; at < frames.length(); at += PIECE_BYTES) {
            byte[] piece = new byte[Math.min(PIECE_BYTES, frames.length() - at)];
            frames.buffer().getBytes(at, piece);
            commands.add(new OperatorCommand(
                    whole.request() + 1 + commands.size(),
                    CommandKind.PIECE,
                    whole.sender(),
                    "",
                    transfer,
                    null,
                    commands.size(),
                    whole.dryRun(),
                    false,
                    List.of(piece)));
        }
        commands.add(new OperatorCommand(
                whole.request(),
                whole.kind(),
                whole.sender(),
                whole.reason(),
                transfer,
                null,
                commands.size(),
                whole.dryRun(),
                false,
                List.of()));
        return commands;
    }

    /** Returns how many pieces it has. */
    public long count() {
        return count;
    }

    /** Returns their size. */
    public long bytes() {
        return bytes;
    }

    /** Takes the next piece. */
    public void add(OperatorCommand piece) {
        count++;
        for (byte[] part : piece.inputs()) {
            bytes += part.length;
            rest.addRaw(new UnsafeBuffer(part), 0, part.length);
        }
        int end = 0;
        while (rest.length() - end >= Integer.BYTES) {
            long size = Integer.BYTES + Integer.toUnsignedLong(rest.buffer().getInt(end, ByteOrder.LITTLE_ENDIAN));
            if (size > rest.length() - end) {
                break;
            }
            end += (int) size;
        }
        if (end > 0) {
            inputs.addAll(MessageFrames.split(rest.buffer(), 0, end));
            MessageFrames next = new MessageFrames();
            next.addRaw(rest.buffer(), end, rest.length() - end);
            rest = next;
        }
    }

    /** Returns the command that a commit stands for, or throws {@link RefusalException} if a piece is missing. */
    public OperatorCommand whole(OperatorCommand commit) {
        if (count != commit.number() || rest.length() > 0) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT, "its pieces are incomplete, or have been dropped: send it again");
        }
        return new OperatorCommand(
                commit.request(),
                commit.kind(),
                commit.sender(),
                commit.reason(),
                commit.subject(),
                null,
                0,
                commit.dryRun(),
                false,
                inputs);
    }

    void save(StateWriter out) {
        out.integer(count).integer(bytes).bytes(rest.toBytes()).each(inputs, out::bytes);
    }

    static CommandPieces restore(StateReader in) {
        CommandPieces pieces = new CommandPieces();
        pieces.count = in.integer();
        pieces.bytes = in.integer();
        byte[] begun = in.bytes();
        pieces.rest.addRaw(new UnsafeBuffer(begun), 0, begun.length);
        pieces.inputs.addAll(in.list(in::bytes));
        return pieces;
    }
}
