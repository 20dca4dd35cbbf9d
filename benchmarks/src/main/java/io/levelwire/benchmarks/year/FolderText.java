package io.levelwire.benchmarks.year;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** The text files of one directory. */
record FolderText(Path directory) {
    void append(String file, String text) {
        write(file, text, StandardOpenOption.APPEND);
    }

    /** Creates or replaces a file, and returns its path. */
    String write(String file, String text) {
        return write(file, text, StandardOpenOption.TRUNCATE_EXISTING);
    }

    /** Replaces some text that a file has. */
    void replace(String file, String old, String replacement) {
        try {
            String text = Files.readString(directory.resolve(file));
            if (!text.contains(old)) {
                throw new IllegalArgumentException(file + " lacks " + old);
            }
            write(file, text.replace(old, replacement));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String write(String file, String text, StandardOpenOption mode) {
        try {
            Files.createDirectories(directory);
            return Files.writeString(directory.resolve(file), text, StandardOpenOption.CREATE, mode)
                    .toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
