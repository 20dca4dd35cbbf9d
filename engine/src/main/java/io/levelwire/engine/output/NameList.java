package io.levelwire.engine.output;

import java.util.ArrayList;
import java.util.List;

/** Lists names in an alarm or an answer, whose length must not grow with their number. */
public final class NameList {
    private final int limit;
    private final List<String> first = new ArrayList<>();
    private int count;

    /** Creates a list that shows so many names, and counts the others. */
    public NameList(int limit) {
        this.limit = limit;
    }

    public void add(String name) {
        if (count++ < limit) {
            first.add(name);
        }
    }

    public int count() {
        return count;
    }

    /** Returns text such as {@code A, B and 3 more}. */
    @Override
    public String toString() {
        return String.join(", ", first) + (count > limit ? " and " + (count - limit) + " more" : "");
    }
}
