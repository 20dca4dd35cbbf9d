package io.levelwire.gateway.journal;

import java.nio.file.Path;

/** A record that was written and can no longer be trusted or found. */
public final class DamagedJournalException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String detail;

    /** Names the first record that cannot be read, counted from 1. */
    DamagedJournalException(long record, Path file, String cause) {
        super("journal record " + record + " is damaged in " + file + ": " + cause);

        this.detail = cause;
    }

    /** For a file whose record numbers are not known. */
    DamagedJournalException(Path file, String cause) {
        super("cannot read " + file + ": " + cause + "; restore it from a copy");
        this.detail = cause;
    }

    /** Returns what is wrong, without the place. */
    String detail() {
        return detail;
    }
}
