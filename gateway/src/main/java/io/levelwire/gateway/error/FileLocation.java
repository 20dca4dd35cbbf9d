package io.levelwire.gateway.error;

import java.nio.file.Path;

/**
 * A place in a user's file.
 *
 * @param line counted from 1, or 0 for the file as a whole
 */
public record FileLocation(Path file, long line) {
    /** Returns the file as a whole. */
    public static FileLocation of(Path file) {
        return new FileLocation(file, 0);
    }

    @Override
    public String toString() {
        return line == 0 ? file.toString() : file + ":" + line;
    }
}
