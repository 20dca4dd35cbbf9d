package io.levelwire.gateway.error;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Gathers what is wrong with an input, so that a user can mend it all in one go. */
public final class ProblemReport {
    /** Past this many, a file is the wrong file and more lines help nobody. */
    private static final int MAX_LISTED = 200;

    private final Consumer<String> out;
    private final Set<String> listed = new HashSet<>();
    private long errors;
    private long warnings;

    /** Creates a collector that passes each problem on, once, as a line of text. */
    public ProblemReport(Consumer<String> out) {
        this.out = out;
    }

    public void error(String message) {
        errors += list("error: " + message, errors) ? 1 : 0;
    }

    public void warning(String message) {
        warnings += list("warning: " + message, warnings) ? 1 : 0;
    }

    /** Runs a step, and records its failure instead of passing it on. Tells whether it succeeded. */
    public boolean attempt(Runnable step) {
        try {
            step.run();
            return true;
        } catch (BadInputException e) {
            error(String.valueOf(e.getMessage()));
            return false;
        }
    }

    public long errors() {
        return errors;
    }

    public long warnings() {
        return warnings;
    }

    public void stopOnErrors() {
        if (errors > 0) {
            String listing = errors > MAX_LISTED ? ", of which the first " + MAX_LISTED + " are listed" : "";
            throw new BadInputException(
                    errors + (errors == 1 ? " error" : " errors") + listing, "mend the input and run again");
        }
    }

    private boolean list(String line, long before) {
        if (before >= MAX_LISTED) {
            return true;
        }
        if (!listed.add(line)) {
            return false;
        }
        out.accept(line);
        return true;
    }
}
