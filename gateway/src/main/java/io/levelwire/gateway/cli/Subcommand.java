package io.levelwire.gateway.cli;

import io.levelwire.engine.input.RefusalException;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.Remedies;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine;

/** One command. Other modules add theirs as services. It fails by throwing; {@link Levelwire} picks the exit code. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields of this class and of its subclasses.
public abstract class Subcommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    protected abstract void run() throws IOException;

    @Override
    public final Integer call() throws IOException {
        try {
            run();
        } catch (RefusalException refused) {
            throw new BadInputException(refused.text(), Remedies.of(refused.reason()));
        } catch (OutOfMemoryError e) {
            throw new EnvironmentException("out of memory", "give the JVM more, as in LEVELWIRE_OPTS=-Xmx8g", e);
        }
        return 0;
    }

    /** Returns where results go. */
    protected final PrintWriter out() {
        return spec.commandLine().getOut();
    }

    /** Returns where everything else goes. */
    protected final PrintWriter err() {
        return spec.commandLine().getErr();
    }

    /** Returns a new collector that prints each problem as it is found. */
    protected final ProblemReport problems() {
        return new ProblemReport(line -> err().println(TerminalInfo.eraseLine() + line));
    }
}
