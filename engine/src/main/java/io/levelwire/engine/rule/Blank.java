package io.levelwire.engine.rule;

/** A rule needs a value that is not there. It is never taken for zero. */
public final class Blank extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String name;

    public Blank(String name) {
        super(name, null, false, false);
        this.name = name;
    }

    /** Returns the column that has no value. */
    public String name() {
        return name;
    }
}
