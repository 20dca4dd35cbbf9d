package io.levelwire.engine.control;

/**
 * A command that has passed every check, and has changed nothing yet.
 *
 * @param summary what it does, for the operator
 * @param effect applies it, and cannot be refused
 */
public record CommandPlan(String summary, Runnable effect) {
    /** Starts a line of a summary that the operator must not overlook. */
    public static final String WARNING = "warning: ";
}
