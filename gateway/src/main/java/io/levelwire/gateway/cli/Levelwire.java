package io.levelwire.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.gateway.aeron.DriverLostException;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.journal.DamagedJournalException;
import io.levelwire.gateway.sequencer.DifferenceException;
import io.levelwire.gateway.sequencer.EngineFailureException;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.ServiceLoader;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command line. Results go to standard output, and everything else to standard error. */
@Command(
        name = "levelwire",
        description = "A low-latency index calculation appliance.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Levelwire.Version.class,
        modelTransformer = Levelwire.Services.class,
        usageHelpAutoWidth = false,
        subcommands = {
            DemoCommand.class,
            CheckCommand.class,
            CalcCommand.class,
            RunCommand.class,
            DriverCommand.class,
            FeedCommand.class,
            ConvertCommand.class,
            WatchCommand.class,
            FixCommand.class,
            CtlCommand.class,
            ReplayCommand.class,
            DumpCommand.class,
            ExplainCommand.class,
            RestateCommand.class,
            ConsoleCommand.class,
            SnapshotCommand.class,
            ArchiveCommand.class,
            ScheduleCommand.class,
            ReviewCommand.class,
            ImportCommand.class,
            InitCommand.class,
            KeyCommand.class,
            DoctorCommand.class,
            HelpCommand.class
        },
        footer = {
            "",
            "Start with: levelwire demo",
            "Exit codes: 0 done, 1 a difference was found, 2 bad usage or input,",
            "3 a fault of the environment."
        })
public final class Levelwire {
    private static final int DIFFERENCE = 1;
    private static final int BAD_INPUT = 2;
    private static final int ENVIRONMENT = 3;

    @Option(
            names = "--debug",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show the stack trace of a failure.")
    boolean debug;

    public static void main(String[] arguments) {
        PrintWriter out = new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), 1 << 16));
        PrintWriter err =
                new PrintWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.err), UTF_8), true);
        System.exit(run(out, err, arguments));
    }

    /** Runs one command and returns its exit code. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        CommandLine line = commandLine();
        Levelwire top = line.getCommand();
        int code = line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, parsed) -> top.report(failure, out, err))
                .execute(arguments);
        if (out.checkError() && code == 0 && !hasLostItsReader(line)) {
            err.println("levelwire: standard output could not be written; check the disk or the pipe");
            return ENVIRONMENT;
        }
        return code;
    }

    /** Returns the parser with all its commands, those of other modules included. */
    public static CommandLine commandLine() {
        CommandLine line = new CommandLine(new Levelwire());
        CtlHelp.install(Objects.requireNonNull(line.getSubcommands().get("ctl")));
        return line;
    }

    private int report(Throwable failure, PrintWriter out, PrintWriter err) {
        out.flush();
        int code = failure instanceof BadInputException
                ? BAD_INPUT
                : failure instanceof DifferenceException
                                || failure instanceof EngineFailureException
                                || failure instanceof DamagedJournalException
                        ? DIFFERENCE
                        : ENVIRONMENT;
        boolean foreseen = code != ENVIRONMENT
                || failure instanceof EnvironmentException
                || failure instanceof DriverLostException;
        err.println("levelwire: "
                + (foreseen ? failure.getMessage() : failure + (debug ? "" : "; run again with --debug to see where")));
        if (debug) {
            failure.printStackTrace(err);
        }
        return code;
    }

    /** Adds the commands of other modules. As part of the model they reach the shell completion too. */
    static final class Services implements CommandLine.IModelTransformer {
        @Override
        public CommandLine.Model.CommandSpec transform(CommandLine.Model.CommandSpec spec) {
            if (spec.parent() == null) {
                ServiceLoader.load(Subcommand.class).forEach(spec.commandLine()::addSubcommand);
            }
            return spec;
        }
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Levelwire.class.getPackage().getImplementationVersion();
            return new String[] {"levelwire " + Objects.requireNonNullElse(version, "unpackaged")};
        }
    }

    private static boolean hasLostItsReader(CommandLine line) {
        CommandLine.ParseResult command = line.getParseResult().subcommand();
        return command != null
                && command.commandSpec().userObject() instanceof WatchCommand watch
                && watch.endsWithItsReader();
    }
}
