package io.levelwire.gateway.cli;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.control.CommandPlan;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.client.ClusterClient;
import io.levelwire.gateway.client.CommandTransfer;
import io.levelwire.gateway.client.OperatorClient;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.load.LoadRequest;
import io.levelwire.gateway.sequencer.SkippedInputs;
import io.levelwire.gateway.tool.restate.CorrectionFile;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "ctl",
        description =
                "Send an operator's command to a running appliance. It is journaled, and acknowledged or refused.")
@SuppressWarnings("NullAway.Init")
final class CtlCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "COMMAND", description = "The verb.")
    String verb;

    @Parameters(index = "1..*", paramLabel = "ARGUMENT", description = "The command's arguments.")
    List<String> arguments = new ArrayList<>();

    @Option(
            names = "--reason",
            paramLabel = "WHY",
            description = "Why, for the journal. Needed unless it is a dry run.")
    String reason = "";

    @Option(
            names = "--as",
            paramLabel = "WHO",
            description = "The sender, for the journal, unless a key says who it is. Default: your user name.")
    String sender = System.getProperty("user.name", "unknown");

    @Option(names = "--dry-run", description = "Check the command, and change nothing.")
    boolean dryRun;

    @Option(names = "--force", description = "Take an implausible price, where the profile would refuse it.")
    boolean force;

    @Option(names = "--journal", paramLabel = "J", description = "The journal of the stopped appliance.")
    @Nullable
    Path journal;

    @Mixin
    ClientOptions client = new ClientOptions();

    @Override
    protected void run() {
        client.operator = sender;
        CtlVerb chosen = CtlVerb.named(verb);
        CommandKind kind = chosen.kind();
        List<CtlVerb.Argument> expected = chosen.arguments();
        if (arguments.size() != expected.size()) {
            throw new BadInputException("wrong number of arguments", "write: ctl " + chosen.synopsis());
        }
        if (reason.isBlank() && !dryRun && chosen.needsReason()) {
            throw new BadInputException("the journal must say why", "add --reason");
        }
        ProblemReport problems = problems();
        LoadRequest load = kind == CommandKind.LOAD ? LoadRequest.read(Path.of(arguments.get(0)), problems) : null;
        List<byte[]> inputs = load != null
                ? load.inputs()
                : kind == CommandKind.CORRECT ? CorrectionFile.read(Path.of(arguments.get(0))) : List.of();
        OperatorCommand command = command(kind, expected, inputs, dryRun);
        if (kind == CommandKind.SKIP) {
            if (journal == null) {
                throw new BadInputException("skip works on a journal, not on a running appliance", "add --journal");
            }
            SkippedInputs.add(journal, command, err()::println);
            say("input " + command.number() + " is skipped; start the appliance again");
            return;
        }
        client.withConnection(problems, connection -> {
            if (load != null && preparation(connection, load, problems).isNeededToLookBack()) {
                launch(connection, load, problems);
                return;
            }
            List<OperatorClient.Answer> answers =
                    send(connection, mustBePlausible(kind, connection) ? command.ifPlausible() : command);
            if (load != null && LaunchPreparation.isNeeded(answers)) {
                launch(connection, load, problems);
            } else if (load == null || !loadsAsFirstRelease(connection, load, answers)) {
                report(answers, load);
            }
        });
    }

    /**
     * Answers the refusal of a load by sending the folder as the first release reads it, if every partition would take
     * that. A journal keeps the names that it began with. Tells whether it was sent.
     */
    private boolean loadsAsFirstRelease(
            DriverConnection connection, LoadRequest load, List<OperatorClient.Answer> answers) {
        OperatorClient.Answer refusal = answers.stream()
                .filter(answer -> !answer.accepted() && answer.item() >= 0)
                .findFirst()
                .orElse(null);
        LoadRequest literal = refusal == null
                ? null
                : load.asFirstRelease(Path.of(arguments.get(0))).orElse(null);
        if (refusal == null || literal == null) {
            return false;
        }
        List<OperatorClient.Answer> tried =
                send(connection, command(CommandKind.LOAD, List.of(), literal.inputs(), true));
        if (!tried.stream().allMatch(OperatorClient.Answer::accepted)) {
            return false;
        }
        err().println("warning: " + load.locationOf(refusal.item()) + ": " + SafeText.of(refusal.text())
                + ", so the whole folder is read as the first release reads it: GBp is pounds, USA is not US, and a column"
                + " counts only under its own name; to have it read as check and calc do, start a new journal");
        report(
                dryRun ? tried : send(connection, command(CommandKind.LOAD, List.of(), literal.inputs(), false)),
                literal);
        return true;
    }

    private LaunchPreparation preparation(DriverConnection connection, LoadRequest load, ProblemReport problems) {
        return new LaunchPreparation(
                load.folder(),
                query -> send(connection, command(CommandKind.STATUS, List.of(), List.of(query), false)),
                problems);
    }

    /** Sends a load with the past of each new index. */
    private void launch(DriverConnection connection, LoadRequest load, ProblemReport problems) {
        LoadRequest launching =
                load.with(preparation(connection, load, problems).calculate());
        report(send(connection, command(CommandKind.LOAD, List.of(), launching.inputs(), dryRun)), launching);
    }

    /** The appliance's profile counts as well as ours, so that leaving out {@code --profile} forces nothing. */
    private boolean mustBePlausible(CommandKind kind, DriverConnection connection) {
        return kind == CommandKind.OVERRIDE
                && !force
                && (connection
                                        .sumCounter(CounterDescriptor.OVERRIDE_NEEDS_FORCE)
                                        .orElse(0)
                                > 0
                        || client.channelOptions
                                .resolve(new ProblemReport(reportedAlready -> {}))
                                .overrideNeedsForce());
    }

    private List<OperatorClient.Answer> send(DriverConnection connection, OperatorCommand command) {
        if (connection.channels().nodes().isNone()) {
            try (OperatorClient appliance = new OperatorClient(connection, client.timeout())) {
                return new CommandTransfer(appliance::send).send(command);
            }
        }
        try (ClusterClient cluster = new ClusterClient(connection, client.timeout())) {
            return new CommandTransfer(one -> List.of(OperatorClient.Answer.of(cluster.command(one), 0))).send(command);
        }
    }

    /** An index or an instrument may be in one partition alone, but a load must suit them all. */
    private void report(List<OperatorClient.Answer> answers, @Nullable LoadRequest load) {
        int partitions = answers.get(0).partition().count();
        boolean anyAccepted = answers.stream().anyMatch(OperatorClient.Answer::accepted);
        List<String> refusals = new ArrayList<>();
        for (OperatorClient.Answer answer : answers) {
            String prefix = partitions == 1 ? "" : "partition " + answer.partition() + ": ";
            if (answer.accepted()) {
                say(answer.text()
                        .lines()
                        .filter(line -> !line.startsWith(CommandPlan.WARNING))
                        .map(line -> prefix + line)
                        .collect(Collectors.joining("\n")));
                answer.text()
                        .lines()
                        .filter(line -> line.startsWith(CommandPlan.WARNING))
                        .forEach(line -> err().println(prefix + SafeText.of(line)));
            } else {
                refusals.add(prefix
                        + (load != null && answer.item() >= 0 ? load.locationOf(answer.item()) + ": " : "")
                        + SafeText.of(answer.text()));
            }
        }
        if (answers.size() < partitions) {
            err().println("warning: only " + answers.size() + " of " + partitions + " partitions are listening here");
        }
        if (!anyAccepted || (load != null && !refusals.isEmpty())) {
            String otherwise = answers.size() < partitions
                    ? "it may be for a partition that is not listening"
                    : "nothing has changed";
            throw new BadInputException(
                    "refused: " + String.join("; ", refusals),
                    anyAccepted ? "the other partitions have taken it" : otherwise);
        }
        refusals.forEach(refusal -> err().println("refused: " + refusal));
    }

    private void say(String text) {
        out().println((dryRun ? "dry run: " : "")
                + text.lines().map(SafeText::of).collect(Collectors.joining(System.lineSeparator())));
    }

    private OperatorCommand command(
            CommandKind kind, List<CtlVerb.Argument> parameters, List<byte[]> inputs, boolean isDryRun) {
        String subject = "";
        LocalDate date = null;
        long number = 0;
        for (int i = 0; i < parameters.size(); i++) {
            String argument = arguments.get(i);
            try {
                switch (parameters.get(i).kind()) {
                    case DATE -> date = InputFields.date(LocalDate.parse(argument));
                    case PRICE ->
                        number = InputFields.number(new BigDecimal(argument))
                                .scaleByPowerOfTen(Prices.DECIMALS)
                                .longValueExact();
                    case N -> number = Long.parseLong(argument);
                    case DIR, FILE -> {}
                    default -> subject = argument;
                }
            } catch (DateTimeParseException | NumberFormatException | ArithmeticException e) {
                throw new BadInputException(
                        SafeText.quoted(argument) + " is no "
                                + parameters.get(i).kind(),
                        "write dates as 2025-07-09, and numbers with a point and up to 8 decimals");
            }
        }
        long request = ThreadLocalRandom.current().nextLong();
        return new OperatorCommand(request, kind, sender, reason, subject, date, number, isDryRun, false, inputs);
    }
}
