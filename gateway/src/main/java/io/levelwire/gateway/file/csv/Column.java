package io.levelwire.gateway.file.csv;

/** A column of the {@link CsvTable} that returned it. An absent one reads as empty cells. */
public record Column(String name, int index) {
    static final int ABSENT = -1;

    /** Returns whether the header has this column. */
    public boolean isPresent() {
        return index != ABSENT;
    }
}
