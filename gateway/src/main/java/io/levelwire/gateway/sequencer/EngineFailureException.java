package io.levelwire.gateway.sequencer;

/** The engine threw on a journaled input, as it did when it ran live. The command ends with exit code 1. */
public final class EngineFailureException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final long input;

    EngineFailureException(long input, RuntimeException underlying) {
        super(
                "the engine fails on input " + input + ": " + underlying
                        + "; to go on without it, run `levelwire ctl skip " + input + " --journal J --reason WHY`",
                underlying);
        this.input = input;
    }

    long input() {
        return input;
    }
}
