package io.levelwire.gateway.error;

import java.nio.file.Path;

/** Input or usage that the user can mend. The command ends with exit code 2. */
public final class BadInputException extends RuntimeException {
    /** Both parts are clauses without a full stop: what is wrong, and what to do about it. */
    public BadInputException(FileLocation location, String cause, String remedy) {
        this(location + ": " + cause, remedy);
    }

    public BadInputException(Path file, String cause, String remedy) {
        this(FileLocation.of(file), cause, remedy);
    }

    /** For a fault that is in no file. */
    public BadInputException(String cause, String remedy) {
        super(cause + "; " + remedy);
    }
}
