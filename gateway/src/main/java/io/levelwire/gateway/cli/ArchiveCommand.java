package io.levelwire.gateway.cli;

import io.levelwire.gateway.access.FileAccess;
import io.levelwire.gateway.sequencer.SnapshotStore;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "archive",
        description = "Move the journal files that recovery no longer needs. It is safe while the appliance runs.",
        footer = {"", "Example: levelwire archive /var/lib/levelwire/journal --to /mnt/archive"})
@SuppressWarnings("NullAway.Init")
final class ArchiveCommand extends JournalCommand {
    @Option(
            names = "--to",
            paramLabel = "DIR",
            required = true,
            description = "Where they go. Move them back to replay from the start.")
    Path target;

    @Override
    protected void run() {
        FileAccess.restrictNewFiles(null);
        List<Path> moved = new SnapshotStore(journal).archive(target, err()::println);
        moved.forEach(out()::println);
        err().println("Moved " + moved.size() + (moved.size() == 1 ? " file." : " files."));
    }
}
