package io.levelwire.gateway.cli;

import io.levelwire.gateway.access.FileAccess;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.sequencer.JournalRetention;
import io.levelwire.gateway.sequencer.RetentionRule;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "archive",
        description =
                "Compress and move away the journal files that recovery no longer needs. It is safe while the appliance runs.",
        footer = {"", "Example: levelwire archive /var/lib/levelwire/journal --to /mnt/archive"})
final class ArchiveCommand extends JournalCommand {
    @Option(
            names = "--to",
            paramLabel = "DIR",
            description = "Where they go. replay, dump, explain and restate read them there.")
    @Nullable
    Path target;

    @Option(names = "--after", paramLabel = "AGE", description = "Only those last written this long ago, such as 2h.")
    @Nullable
    String after;

    @Option(
            names = "--delete-after",
            paramLabel = "AGE",
            description = "Delete files of this age for good: from DIR, or without --to from J.")
    @Nullable
    String deleteAfter;

    @Option(names = "--no-compress", description = "Keep them as they are, as the first release reads them.")
    boolean plain;

    @Override
    protected void run() {
        if (target == null && (deleteAfter == null || after != null || plain)) {
            throw new BadInputException("there is no directory to archive to", "give --to DIR");
        }
        FileAccess.restrictNewFiles(null);
        RetentionRule rule = new RetentionRule(
                target,
                !plain,
                Objects.requireNonNullElse(OptionValues.durationNs(after), 0L),
                OptionValues.durationNs(deleteAfter));
        JournalRetention.Outcome outcome =
                new JournalRetention(journal, rule).apply(System.currentTimeMillis(), err()::println);
        outcome.archived().forEach(out()::println);
        outcome.deleted().forEach(file -> err().println("Deleted " + file));
        int moved = outcome.archived().size();
        if (target != null || outcome.deleted().isEmpty()) {
            err().println("Moved " + moved + (moved == 1 ? " file." : " files."));
        }
    }
}
