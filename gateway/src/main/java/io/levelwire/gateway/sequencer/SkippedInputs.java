package io.levelwire.gateway.sequencer;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.file.csv.TextFile;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalEntry;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.journal.VerifiedCopy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.collections.LongHashSet;

/**
 * The inputs that an operator has skipped with {@code ctl skip}, because the engine throws on them.
 *
 * <p>The command is journaled after the input that it is about, so replay learns of it beforehand from the file {@code skips}.
 */
public final class SkippedInputs {
    private static final String FILE = "skips";

    private SkippedInputs() {}

    /** Journals a skip of the input at which recovery stops. */
    public static void add(Path journal, OperatorCommand skip, Consumer<String> log) {
        try {
            Replay.recover(journal, log);
        } catch (EngineFailureException failure) {
            if (failure.input() != skip.number()) {
                throw failure;
            }
            if (!skip.dryRun()) {
                append(journal, skip);
            }
            return;
        }
        throw new BadInputException(
                FileLocation.of(journal),
                "recovery does not stop at input " + skip.number(),
                "only such an input can be skipped");
    }

    static void append(Path journal, OperatorCommand skip) {
        JournalWriter writer = JournalWriter.open(journal);
        try {
            ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
            // An earlier attempt may have been cut off between the two writes.
            if (!isJournaled(journal, skip.number())) {
                writer.add(EntryKind.CONTROL, buffer, 0, skip.encode(buffer));
                writer.commit();
            }
            Files.writeString(
                    journal.resolve(FILE),
                    skip.number() + "\n",
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND,
                    StandardOpenOption.SYNC);
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot write " + journal.resolve(FILE), "check the disk and the permissions", e);
        } finally {
            // No end mark: the outputs of the inputs after it are still to be regenerated.
            writer.abandon();
        }
    }

    /** Returns the input that an entry skips, or 0 if it is no skip command. Such an entry is no input itself. */
    public static long subjectOf(JournalEntry entry) {
        OperatorCommand command = JournalCursor.command(entry);
        return command != null && command.kind() == CommandKind.SKIP ? command.number() : 0;
    }

    private static boolean isJournaled(Path journal, long input) {
        try (JournalCursor entries = JournalCursor.open(journal, marker -> marker.inputs() < input)) {
            while (entries.next()) {
                if (subjectOf(entries) == input) {
                    return true;
                }
            }
            return false;
        }
    }

    /** Gives an archive the list, so that it can be replayed alone. */
    static void copy(Path journal, Path archive) throws IOException {
        if (Files.exists(journal.resolve(FILE))) {
            VerifiedCopy.replace(archive.resolve(FILE), Files.readAllBytes(journal.resolve(FILE)));
        }
    }

    /** Returns the numbers of a journal's skipped inputs. */
    public static LongHashSet read(Path journal) {
        LongHashSet inputs = new LongHashSet();
        if (Files.exists(journal.resolve(FILE))) {
            TextFile.read(journal.resolve(FILE))
                    .lines()
                    .filter(line -> line.matches("[0-9]{1,18}"))
                    .forEach(line -> inputs.add(Long.parseLong(line)));
        }
        return inputs;
    }
}
