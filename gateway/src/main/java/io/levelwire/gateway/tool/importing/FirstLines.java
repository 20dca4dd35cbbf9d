package io.levelwire.gateway.tool.importing;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.file.csv.TextFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The first lines of a file, from which its kind is recognised. */
final class FirstLines {
    private static final int COUNT = 10;

    private FirstLines() {}

    /** Returns the first few lines, as far as they can be read without the folder's {@code encoding}. */
    static List<String> of(Path file) throws IOException {
        List<String> lines = new ArrayList<>();
        try (BufferedReader in = TextFile.open(file)) {
            String line;
            while (lines.size() < COUNT && (line = in.readLine()) != null) {
                lines.add(line);
            }
        } catch (BadInputException e) {
            // If the content is invalid, the reader for the file's kind will report it.
            if (!Files.isRegularFile(file)) {
                throw e;
            }
        }
        return lines;
    }
}
