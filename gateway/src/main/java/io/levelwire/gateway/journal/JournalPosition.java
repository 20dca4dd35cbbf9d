package io.levelwire.gateway.journal;

/**
 * Where a record starts, or would if it were written next.
 *
 * @param file the queue file's name, without a directory; empty in a journal that has no record yet
 * @param offset in bytes from the start of that file
 * @param record the record's number, counted from 1
 */
public record JournalPosition(String file, long offset, long record) {
    /** Before the first record. */
    public static final JournalPosition START = new JournalPosition("", 0, 1);
}
