package io.levelwire.gateway.table;

/** A column of the {@link Table} that returned it. An absent one reads as empty cells. */
public final class Column {
    static final int ABSENT = -1;

    private final String name;
    private final int index;

    Column(String name, int index) {
        this.name = name;
        this.index = index;
    }

    /** Returns the name that was asked for. */
    public String name() {
        return name;
    }

    /** Returns whether the header has this column. */
    public boolean isPresent() {
        return index != ABSENT;
    }

    int index() {
        return index;
    }
}
