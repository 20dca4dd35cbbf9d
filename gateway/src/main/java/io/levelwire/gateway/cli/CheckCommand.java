package io.levelwire.gateway.cli;

import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.folder.Folder;
import io.levelwire.gateway.history.Calculation;
import io.levelwire.gateway.history.JumpCheck;
import io.levelwire.gateway.review.ReviewKeys;
import io.levelwire.gateway.timeline.Timeline;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description = "Validate an index folder, and list every problem with its file, line and cause.",
        footer = {"", "Example: levelwire check examples/first"})
@SuppressWarnings("NullAway.Init")
final class CheckCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = "The index folder.")
    Path directory;

    @Override
    protected void run() {
        Problems problems = problems();
        Folder folder = Folder.read(directory, problems);
        ReviewKeys.check(folder.definitions(), problems);
        try (Timeline timeline = folder.timeline(true, problems)) {
            Runnable progress = Terminal.progress(err(), timeline);
            if (problems.errors() == 0) {
                timeline.observeCloses(new JumpCheck(folder, problems)::onCloses);
                new Calculation(folder, timeline, problems, (index, trigger) -> {}).run(null, () -> {
                    progress.run();
                    return true;
                });
            } else {
                timeline.checkTicks(progress);
            }
            err().print(Terminal.eraseLine());
            problems.stopOnErrors();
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
