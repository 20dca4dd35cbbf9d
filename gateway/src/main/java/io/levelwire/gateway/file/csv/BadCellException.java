package io.levelwire.gateway.file.csv;

/** An invalid cell value. {@link CsvTable} adds the file, line, column and the value itself. */
final class BadCellException extends Exception {
    private static final long serialVersionUID = 1;

    private final String remedy;

    /** The predicate, which is the message, completes a sentence that starts with the value, as "is not a number" does. */
    BadCellException(String predicate, String remedy) {
        super(predicate, null, false, false);

        this.remedy = remedy;
    }

    String remedy() {
        return remedy;
    }
}
