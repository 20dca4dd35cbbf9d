package io.levelwire.gateway.cli;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.tool.restate.CorrectedInputs;
import io.levelwire.gateway.tool.restate.CorrectionFile;
import io.levelwire.gateway.tool.restate.Restatement;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "restate",
        description = "Print the closes that corrected inputs would change, as date,index,published,restated.",
        footer = {"", "Example: levelwire restate J --actions split.csv --correction split.fix"})
@SuppressWarnings("NullAway.Init")
final class RestateCommand extends Subcommand {
    @Parameters(paramLabel = "J", description = "The journal's directory. It is not changed.")
    Path journal;

    @Option(names = "--closes", paramLabel = "FILE", description = "Closes to replace or add, as in closes.csv.")
    List<Path> closes = new ArrayList<>();

    @Option(names = "--actions", paramLabel = "FILE", description = "Actions to replace or add, as in actions.csv.")
    List<Path> actions = new ArrayList<>();

    @Option(
            names = "--compositions",
            paramLabel = "FILE",
            description = "Whole compositions to replace or add, as in compositions.csv.")
    List<Path> compositions = new ArrayList<>();

    @Option(names = "--ticks", paramLabel = "FILE", description = "Ticks to replace or add, as in ticks.csv.")
    List<Path> ticks = new ArrayList<>();

    @Option(
            names = "--drop",
            paramLabel = "N",
            split = ",",
            description = "Leave out the input with this sequence number.")
    List<Long> dropped = new ArrayList<>();

    @Option(names = "--journal", paramLabel = "NEW", description = "Write the corrected history as a new journal.")
    @Nullable
    Path target;

    @Option(names = "--correction", paramLabel = "FILE", description = "Write a new file for `ctl correct` to publish.")
    @Nullable
    Path correction;

    @Mixin
    ArchiveOptions archiveOptions = new ArchiveOptions();

    @Override
    protected void run() {
        archiveOptions.reading(journal, err()::println, this::restate);
    }

    private void restate() {
        if (Stream.of(closes, actions, compositions, ticks, dropped).allMatch(List::isEmpty)) {
            throw new BadInputException(
                    "there is nothing to correct", "give --closes, --actions, --compositions, --ticks or --drop");
        }
        if (target != null && (JournalReader.exists(target) || isInJournal(target))) {
            throw new BadInputException(target, "there is a journal here already", "give restate a new directory");
        }
        if (correction != null && (Files.exists(correction) || isInJournal(correction))) {
            throw new BadInputException(
                    correction,
                    "this is taken, or lies inside the journal",
                    "give the correction a new name elsewhere");
        }
        ProblemReport problems = problems();
        CorrectedInputs corrections = CorrectedInputs.read(closes, actions, compositions, ticks, dropped, problems);
        Restatement restatement = new Restatement(journal, corrections, target, problems, err()::println);
        CsvOutput csv = new CsvOutput(out(), "date", "index", "published", "restated");
        for (Restatement.Change change : restatement.changes()) {
            csv.plain(change.date().toString())
                    .text(change.id())
                    .number(change.published())
                    .number(change.restated())
                    .endRow();
        }
        csv.flush();
        problems.stopOnErrors();
        if (correction != null) {
            CorrectionFile.write(correction, restatement.correction());
            err().println("Wrote " + correction + ". `levelwire ctl correct` publishes it.");
        }
    }

    private boolean isInJournal(Path path) {
        return path.toAbsolutePath()
                .normalize()
                .startsWith(journal.toAbsolutePath().normalize());
    }
}
