package io.levelwire.gateway.tool.restate;

import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.control.CommandPieces;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.control.PieceStore;
import io.levelwire.gateway.client.OperatorClient;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalEntry;
import io.levelwire.gateway.sequencer.JournalCursor;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Puts together the commands that a journal holds in {@link CommandPieces pieces}. */
final class JournaledPieces {
    private static final long FIRST_REACH = 1024;

    private JournaledPieces() {}

    /** Returns an input's command with all its inputs; or null if it holds none, or commits pieces that were refused. */
    static @Nullable OperatorCommand command(Path journal, JournalEntry entry, long input) {
        OperatorCommand command = JournalCursor.command(entry);
        if (command == null || !CommandPieces.isCommit(command)) {
            return command;
        }
        if (wasRefused(journal, command, input)) {
            return null;
        }
        for (long reach = FIRST_REACH; ; reach *= 8) {
            CommandPieces pieces = piecesFrom(journal, Math.max(0, input - reach), command, input);
            if (pieces.count() == command.number()) {
                return pieces.whole(command);
            }
            if (reach > input) {
                throw new BadInputException(
                        journal, "pieces of the command at input " + input + " are archived", "move their file back");
            }
        }
    }

    private static CommandPieces piecesFrom(Path journal, long from, OperatorCommand commit, long input) {
        CommandPieces pieces = new CommandPieces();
        try (JournalCursor entries = JournalCursor.open(journal, mark -> mark.inputs() <= from)) {
            while (entries.next() && entries.inputs() < input) {
                OperatorCommand piece = JournalCursor.command(entries);
                if (piece != null
                        && piece.kind() == CommandKind.PIECE
                        && PieceStore.nameOf(piece).equals(PieceStore.nameOf(commit))) {
                    pieces = piece.number() == 0 ? new CommandPieces() : pieces;
                    if (piece.number() == pieces.count()) {
                        pieces.add(piece);
                    }
                }
            }
        }
        return pieces;
    }

    /** Tells whether the command at an input was refused. */
    static boolean wasRefused(Path journal, OperatorCommand commit, long input) {
        try (JournalCursor entries = JournalCursor.open(journal, mark -> mark.inputs() < input)) {
            while (entries.next()) {
                if (entries.kind() == EntryKind.OUTPUT
                        && entries.templateId() == AcknowledgementDecoder.TEMPLATE_ID
                        && entries.input() >= input) {
                    OperatorClient.Answer answer = OperatorClient.Answer.of(entries.buffer(), entries.offset());
                    if (answer.request() == commit.request() && answer.item() != CommandPieces.UNDER_WAY) {
                        return !answer.accepted();
                    }
                }
            }
        }
        return false;
    }
}
