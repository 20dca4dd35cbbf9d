package io.levelwire.gateway.journal;

import java.nio.file.Path;

/** A record that was written and can no longer be trusted or found. */
public final class DamagedJournalException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final long record;

    DamagedJournalException(long record, Path file, String cause) {
        super("journal record " + record + " is damaged in " + file + ": " + cause);
        this.record = record;
    }

    /** Returns the number of the first record that cannot be read, counted from 1. */
    public long record() {
        return record;
    }
}
