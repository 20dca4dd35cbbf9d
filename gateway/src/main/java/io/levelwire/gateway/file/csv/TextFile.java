package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import java.io.BufferedReader;
import java.nio.file.Path;

/** Reads a small text file whole, decoded as a {@link CsvTable} is. */
public final class TextFile {
    static final int MAX_CHARS = 16 << 20;

    private TextFile() {}

    /** Returns the text with every line ending as {@code \n}, or throws {@link BadInputException}. */
    public static String read(Path file) {
        StringBuilder text = new StringBuilder();
        char[] chunk = new char[8192];
        try (CheckedText in = new CheckedText(PartChoice.first(file), null)) {
            int count;
            while ((count = in.read(chunk, 0, chunk.length)) >= 0) {
                if (text.append(chunk, 0, count).length() > MAX_CHARS) {
                    throw new BadInputException(
                            file,
                            "the file is longer than the limit of " + MAX_CHARS + " characters",
                            "check that it is the right file");
                }
            }
        }
        return text.toString();
    }

    /** Opens a file of any length. Reading it throws {@link BadInputException} where {@link #read} would. */
    public static BufferedReader open(Path file) {
        return new BufferedReader(new CheckedText(PartChoice.first(file), null));
    }
}
