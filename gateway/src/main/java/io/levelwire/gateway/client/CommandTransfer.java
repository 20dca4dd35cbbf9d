package io.levelwire.gateway.client;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.control.CommandPieces;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.machine.InputDigests;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Sends a command of any size. Of a large load it sends only what is new, and what is still large goes in {@link
 * CommandPieces pieces}. An appliance that takes no pieces gets one message.
 */
public final class CommandTransfer {
    private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(50);

    /** A commit waits for a close or another load for about a minute, and then has the engine complete that first. */
    private static final int MOST_POLLS_BEFORE_COMMIT = 1200;

    private static final int FEWEST_DAYS_OF_CLOSES = 7;

    private final Function<OperatorCommand, List<OperatorClient.Answer>> appliance;

    /** Creates one on a way to send one message, and get each partition's answer. */
    public CommandTransfer(Function<OperatorCommand, List<OperatorClient.Answer>> appliance) {
        this.appliance = appliance;
    }

    /** Returns each partition's last word. A refused item is numbered as in the given command. */
    public List<OperatorClient.Answer> send(OperatorCommand command) {
        if (size(command.inputs()) <= CommandPieces.PIECE_BYTES) {
            return awaitOutcome(command, appliance.apply(command));
        }
        boolean takesPieces =
                probe(command).stream().allMatch(answer -> answer.text().equals(CommandPieces.TAKES_PIECES));
        List<Integer> items = !takesPieces
                ? itemsForOneMessage(command)
                : command.kind() == CommandKind.LOAD
                        ? new LoadComparison(
                                        command.inputs(), questions -> ask(command, CommandKind.COMPARE, "", questions))
                                .newItems()
                        : IntStream.range(0, command.inputs().size()).boxed().toList();
        OperatorCommand needed =
                command.with(items.stream().map(command.inputs()::get).toList());
        List<OperatorClient.Answer> answers = takesPieces && size(needed.inputs()) > CommandPieces.PIECE_BYTES
                ? sendInPieces(needed)
                : awaitOutcome(needed, appliance.apply(needed));
        return answers.stream()
                .map(answer -> answer.item() < 0
                        ? answer
                        : new OperatorClient.Answer(
                                answer.partition(),
                                answer.request(),
                                answer.accepted(),
                                items.get(answer.item()),
                                answer.text()))
                .toList();
    }

    private List<OperatorClient.Answer> sendInPieces(OperatorCommand whole) {

        List<OperatorCommand> commands = CommandPieces.split(whole, CommandPieces.transferOf(whole));
        for (OperatorCommand piece : commands.subList(0, commands.size() - 1)) {
            List<OperatorClient.Answer> answers = appliance.apply(piece);
            if (!answers.stream().allMatch(OperatorClient.Answer::accepted)) {
                return answers.stream()
                        .map(answer -> answer.accepted()
                                ? new OperatorClient.Answer(
                                        answer.partition(),
                                        answer.request(),
                                        false,
                                        -1,
                                        "another partition has refused a piece")
                                : answer)
                        .toList();
            }
        }
        for (int polls = 0; polls < MOST_POLLS_BEFORE_COMMIT && isUnderWay(probe(whole)); polls++) {
            LockSupport.parkNanos(POLL_NS);
        }
        return awaitOutcome(whole, appliance.apply(commands.get(commands.size() - 1)));
    }

    /** Asks until no partition has the command under way. */
    private List<OperatorClient.Answer> awaitOutcome(OperatorCommand whole, List<OperatorClient.Answer> first) {
        if (!isUnderWay(first)) {
            return first;
        }
        Map<Integer, OperatorClient.Answer> latest = new TreeMap<>();
        first.forEach(answer -> latest.put(answer.partition().number(), answer));
        while (isUnderWay(latest.values())) {
            LockSupport.parkNanos(POLL_NS);
            List<OperatorClient.Answer> answers =
                    ask(whole, CommandKind.PROGRESS, CommandPieces.transferOf(whole), List.of());
            Collection<OperatorClient.Answer> silent = new ArrayList<>(latest.values());
            for (OperatorClient.Answer answer : answers) {
                silent.removeIf(earlier -> earlier.partition().equals(answer.partition()));
                latest.computeIfPresent(
                        answer.partition().number(),
                        (partition, earlier) -> earlier.item() == CommandPieces.UNDER_WAY ? answer : earlier);
            }
            if (isUnderWay(silent)) {
                throw new EnvironmentException(
                        "a partition has stopped answering in the middle of the command",
                        "it goes on when it is back: give the command again to see the outcome");
            }
        }
        return List.copyOf(latest.values());
    }

    /** Leaves out the oldest closes, if that lets a load fit. */
    private static List<Integer> itemsForOneMessage(OperatorCommand command) {
        NavigableMap<LocalDate, List<Integer>> closes = new TreeMap<>();
        Set<Integer> items = new TreeSet<>();
        for (int item = 0; item < command.inputs().size(); item++) {
            items.add(item);
            if (command.kind() == CommandKind.LOAD
                    && InputDigests.decode(command.inputs().get(item)) instanceof ClosingPrices day) {
                closes.computeIfAbsent(day.date(), date -> new ArrayList<>()).add(item);
            }
        }
        long bytes = size(command.inputs());
        while (bytes > OperatorCommand.MAX_LOAD_BYTES) {
            if (closes.isEmpty()
                    || ChronoUnit.DAYS.between(closes.firstKey(), closes.lastKey()) <= FEWEST_DAYS_OF_CLOSES) {
                throw new BadInputException(
                        "this appliance takes no more than " + OperatorCommand.MAX_LOAD_BYTES + " bytes in a command",
                        "upgrade it, or load a folder with only what is new");
            }
            List<Integer> oldest = closes.pollFirstEntry().getValue();
            oldest.forEach(items::remove);
            bytes -= size(oldest.stream().map(command.inputs()::get).toList());
        }
        return List.copyOf(items);
    }

    private List<OperatorClient.Answer> probe(OperatorCommand command) {
        return ask(command, CommandKind.LOAD, CommandPieces.PROBE, List.of());
    }

    private List<OperatorClient.Answer> ask(
            OperatorCommand command, CommandKind kind, String subject, List<byte[]> inputs) {
        return appliance.apply(new OperatorCommand(
                ThreadLocalRandom.current().nextLong(),
                kind,
                command.sender(),
                "",
                subject,
                null,
                0,
                true,
                false,
                inputs));
    }

    private static boolean isUnderWay(Collection<OperatorClient.Answer> answers) {
        return answers.stream().anyMatch(answer -> answer.item() == CommandPieces.UNDER_WAY);
    }

    private static long size(List<byte[]> inputs) {
        return inputs.stream()
                .mapToLong(input -> Integer.BYTES + (long) input.length)
                .sum();
    }
}
