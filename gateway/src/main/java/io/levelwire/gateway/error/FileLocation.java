package io.levelwire.gateway.error;

import io.levelwire.engine.input.RefusalException;
import java.nio.file.Path;
import java.util.function.Supplier;

/**
 * A place in a user's file.
 *
 * @param line counted from 1, or 0 for the file as a whole
 */
public record FileLocation(Path file, long line) {
    public static FileLocation of(Path file) {
        return new FileLocation(file, 0);
    }

    /** Makes a value by the engine's own rules, and turns their refusal into an error at this place. */
    public <T> T validate(Supplier<T> maker) {
        try {
            return maker.get();
        } catch (RefusalException refused) {
            throw new BadInputException(this, refused.text(), Remedies.of(refused.reason()));
        }
    }

    @Override
    public String toString() {
        return line == 0 ? file.toString() : file + ":" + line;
    }

    /** Returns it without the folder, for a message that has named that already. */
    public String brief() {
        return file.getFileName() + (line == 0 ? "" : ":" + line);
    }
}
