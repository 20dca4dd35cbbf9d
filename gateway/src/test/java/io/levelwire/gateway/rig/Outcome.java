package io.levelwire.gateway.rig;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.cli.Levelwire;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;

/** What a command left behind. */
public record Outcome(int code, String out, String err) {
    /** Runs a command in this JVM. */
    public static Outcome of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Levelwire.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Outcome(code, out.toString(), err.toString());
    }

    /** Returns the lines of standard output of a command that must have succeeded. */
    public List<String> lines() {
        assertThat(code).as(err).isZero();
        return out.lines().toList();
    }

    /** Returns standard error of a command that must have refused its input without a stack trace. */
    public String refusal() {
        assertThat(code).as(out + err).isEqualTo(2);
        assertThat(err).doesNotContain("\tat ").doesNotContain("Exception");
        return err;
    }
}
