package io.levelwire.gateway.tool.restate;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.state.Crc32c;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.sequencer.MessageCopy;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/** The file that {@code restate} writes and {@code ctl} sends: the SBE command, and a CRC32C of it. */
public final class CorrectionFile {
    private static final int MAX_BYTES = 2 * OperatorCommand.MAX_TOTAL_BYTES;

    private static final String REMEDY = "give a file that `restate --correction` wrote";

    private CorrectionFile() {}

    /** Writes a new file, and refuses an existing one. */
    public static void write(Path file, List<byte[]> inputs) {
        byte[] command = MessageCopy.of(
                        new OperatorCommand(0, CommandKind.CORRECT, "restate", "", "", null, 0, false, false, inputs))
                .bytes();
        try {
            Files.write(
                    file,
                    ByteBuffer.allocate(command.length + Integer.BYTES)
                            .put(command)
                            .putInt((int) Crc32c.of(command, command.length))
                            .array(),
                    StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw new EnvironmentException("cannot write " + file, "check its folder and the permissions", e);
        }
    }

    /** Returns the inputs of its command. */
    public static List<byte[]> read(Path file) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES);
        } catch (IOException e) {
            throw new BadInputException(file, "it cannot be read", REMEDY);
        }
        int length = bytes.length - Integer.BYTES;
        if (length <= 0 || ByteBuffer.wrap(bytes).getInt(length) != (int) Crc32c.of(bytes, length)) {
            throw new BadInputException(file, "it is not a correction, or it is damaged", REMEDY);
        }
        return OperatorCommand.decode(new InputMessage(new UnsafeBuffer(bytes), 0, length))
                .inputs();
    }
}
