package io.levelwire.gateway.tool.fix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.levelwire.gateway.error.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;

/** The password that a Logon must carry. It has no text form, so it cannot reach a log. */
public final class LogonPassword {
    private static final int MAX_BYTES = 256;
    private final byte[] expected;

    private LogonPassword(byte[] expected) {
        this.expected = expected;
    }

    /** Reads a file of one line. */
    public static LogonPassword read(Path file) {
        String line;
        try (InputStream in = Files.newInputStream(file)) {
            line = new String(in.readNBytes(2 * MAX_BYTES), ISO_8859_1).replaceFirst("[\r\n]+\\z", "");
        } catch (IOException e) {
            throw new BadInputException(file, "the password file cannot be read", "check its path and permissions");
        }
        if (line.isEmpty() || line.length() > MAX_BYTES || line.chars().anyMatch(c -> c < ' ')) {
            throw new BadInputException(
                    file,
                    "this is not a password",
                    "write one line of 1 to " + MAX_BYTES + " bytes, without control characters");
        }
        return new LogonPassword(line.getBytes(ISO_8859_1));
    }

    /** Takes a time that depends only on the length of what is offered. */
    boolean matches(String offered) {
        return MessageDigest.isEqual(offered.getBytes(ISO_8859_1), expected);
    }
}
