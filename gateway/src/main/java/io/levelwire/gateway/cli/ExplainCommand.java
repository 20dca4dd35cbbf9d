package io.levelwire.gateway.cli;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.tool.incident.LevelExplanation;
import io.levelwire.gateway.tool.incident.TimeArgument;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "explain",
        description = "Break down an index's level, or show why it moved.",
        footer = {
            "",
            "T is a time, in the index's zone unless it has an offset, or a date for its close.",
            "Example: levelwire explain J FIRST --from 2025-06-02 --to 2025-06-03T11:30"
        })
@SuppressWarnings("NullAway.Init")
final class ExplainCommand extends JournalCommand {
    @Parameters(index = "1", paramLabel = "INDEX", description = "The index's id.")
    String id;

    @Option(
            names = "--at",
            paramLabel = "T",
            description = "Print each constituent's price, its source, FX, shares and weight.")
    @Nullable
    String at;

    @Option(names = "--from", paramLabel = "T", description = "With --to, print cause,points, largest first.")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "T", description = "The end of the move.")
    @Nullable
    String to;

    @Option(
            names = "--jumps",
            paramLabel = "N",
            description = "Print the N largest moves instead, each with its tick, command, close or action.")
    @Nullable
    Integer jumps;

    @Mixin
    ArchiveOptions archiveOptions = new ArchiveOptions();

    @Override
    protected void run() {
        archiveOptions.reading(journal, err()::println, this::explain);
    }

    private void explain() {
        LevelExplanation explanation = new LevelExplanation(journal, id, out(), err()::println);
        TimeArgument moment = TimeArgument.parse(at);
        TimeArgument first = TimeArgument.parse(from);
        TimeArgument last = TimeArgument.parse(to);
        if (moment != null && first == null && last == null && jumps == null) {
            explanation.at(moment);
        } else if (moment != null || first == null || last == null) {
            throw new BadInputException(
                    "it is not clear which time to explain",
                    "give --at with a time or a date for one level, or else both --from and --to for a move");
        } else if (jumps == null) {
            explanation.between(first, last);
        } else if (jumps < 1) {
            throw new BadInputException("--jumps is not above zero", "give a number such as 5");
        } else {
            explanation.jumps(first, last, jumps);
        }
    }
}
