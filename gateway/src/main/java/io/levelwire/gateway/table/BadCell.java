package io.levelwire.gateway.table;

/** What is wrong with a value. {@link Table} adds the file, line, column and the value itself. */
final class BadCell extends Exception {
    private static final long serialVersionUID = 1;

    private final String predicate;
    private final String remedy;

    /** The predicate goes on from the value: "is not a number". */
    BadCell(String predicate, String remedy) {
        super(predicate, null, false, false);
        this.predicate = predicate;
        this.remedy = remedy;
    }

    String predicate() {
        return predicate;
    }

    String remedy() {
        return remedy;
    }
}
