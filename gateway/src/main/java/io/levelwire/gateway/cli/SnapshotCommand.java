package io.levelwire.gateway.cli;

import io.levelwire.gateway.access.FileAccess;
import io.levelwire.gateway.sequencer.SnapshotStore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "snapshot",
        description = "Add a snapshot to a journal, running or not. The appliance does this by itself.",
        footer = {"", "Example: levelwire snapshot /var/lib/levelwire/journal"})
final class SnapshotCommand extends JournalCommand {
    @Option(
            names = "--inputs",
            paramLabel = "N",
            description = "Stop at the first chance after this many inputs. Default: at the end.")
    long inputs = Long.MAX_VALUE;

    @Override
    protected void run() {
        FileAccess.restrictNewFiles(null);
        out().println(new SnapshotStore(journal).take(inputs, err()::println));
    }
}
