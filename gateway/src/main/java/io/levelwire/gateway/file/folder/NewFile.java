package io.levelwire.gateway.file.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.gateway.error.EnvironmentException;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** A file that a command is about to put into a folder. */
public record NewFile(Path path, String text) {
    /** Encodes a user's text for a file name. Percent-encoding keeps it from being a path or colliding with another. */
    public static String nameOf(String text) {
        return URLEncoder.encode(text, UTF_8).replace("*", "%2A");
    }

    /** Writes the file atomically. */
    public void write() {
        Path part = path.resolveSibling("." + ProcessHandle.current().pid() + ".part");
        try {
            try {
                Files.move(Files.writeString(part, text), path, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(part);
            }
        } catch (IOException e) {
            throw new EnvironmentException("cannot write " + path, "check the disk and the permissions", e);
        }
    }
}
