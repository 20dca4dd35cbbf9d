package io.levelwire.gateway.cli;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.file.warning.FolderWarnings;
import io.levelwire.gateway.file.warning.MissingBaskets;
import io.levelwire.gateway.load.HistoryCalculation;
import io.levelwire.gateway.tool.calc.PriceJumpCheck;
import io.levelwire.gateway.tool.review.ReviewCheck;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "check",
        description = "Validate an index folder, and list every problem with its file, line and cause.",
        footer = {"", "Example: levelwire check examples/first"})
final class CheckCommand extends FolderCommand {
    @Option(names = "--strict", description = "Fail on a warning too.")
    boolean strict;

    @Override
    protected void run() {
        ProblemReport problems = problems();
        IndexFolder folder = IndexFolder.read(directory, problems);
        ReviewCheck reviews = new ReviewCheck(folder, problems);
        try (Timeline timeline = folder.timeline(true, problems)) {
            Runnable progress = TerminalInfo.progress(err(), timeline);
            MissingBaskets.check(folder, timeline, problems);
            if (problems.errors() == 0) {
                timeline.lastDate().ifPresent(reviews::warnOfSkipped);
                timeline.observeCloses(new PriceJumpCheck(folder, jump -> problems.warning(jump.warning()))::onCloses);
                HistoryCalculation history = new HistoryCalculation(
                        folder.withoutPublishedCompositions(), timeline, problems, (index, trigger) -> {});
                FolderWarnings.around(
                        folder,
                        timeline,
                        problems,
                        () -> history.run(null, () -> {
                            progress.run();
                            return true;
                        }));
            } else {
                timeline.checkTicks(progress);
            }
            err().print(TerminalInfo.eraseLine());
            problems.stopOnErrors();
            if (strict && problems.warnings() > 0) {
                throw new BadInputException(
                        problems.warnings() + (problems.warnings() == 1 ? " warning" : " warnings"),
                        "mend the input, or leave out --strict");
            }
            int indices = folder.definitions().indices().size();
            out().printf(
                            Locale.ROOT,
                            "ok: %,d %s, %s, %,d ticks, %,d warnings%n",
                            indices,
                            indices == 1 ? "index" : "indices",
                            timeline.lastDate().map(date -> "closes to " + date).orElse("no closes"),
                            timeline.tickRows(),
                            problems.warnings());
        }
    }
}
