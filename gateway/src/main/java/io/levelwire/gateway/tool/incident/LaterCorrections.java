package io.levelwire.gateway.tool.incident;

import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.engine.control.CommandPieces;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.gateway.client.OperatorClient;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.sequencer.JournalCursor;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds out whether a close that is being explained has been corrected since. */
final class LaterCorrections {
    private LaterCorrections() {}

    /**
     * Returns a line for each correction of an index's close.
     *
     * @param known the inputs that were corrections, up to another; the rest of the journal is read
     */
    static Collection<String> of(Path journal, List<Long> known, long knownThrough, long index, LocalDate date) {
        Map<Long, String> lines = new TreeMap<>();
        known.forEach(input -> read(journal, input, true, index, date, lines));
        read(journal, knownThrough + 1, false, index, date, lines);
        return lines.values();
    }

    /**
     * Adds lines by the inputs that published them. A large correction does that in slices, up to its last acknowledgement.
     *
     * @param onlyOne whether to stop after the correction that the first input gives
     */
    private static void read(
            Path journal, long first, boolean onlyOne, long index, LocalDate date, Map<Long, String> lines) {
        IndexCloseDecoder close = new IndexCloseDecoder();
        long cause = 0;
        long request = 0;
        try (JournalCursor entries = JournalCursor.open(journal, mark -> mark.inputs() < first)) {
            while (entries.next()) {
                if (entries.kind() != EntryKind.OUTPUT) {
                    OperatorCommand command =
                            entries.input() < first || (onlyOne && cause > 0) ? null : JournalCursor.command(entries);
                    if (command != null && command.kind() == CommandKind.CORRECT) {
                        cause = entries.input();
                        request = command.request();
                    }
                } else if (entries.templateId() == AcknowledgementDecoder.TEMPLATE_ID) {
                    OperatorClient.Answer answer = OperatorClient.Answer.of(entries.buffer(), entries.offset());
                    if (onlyOne
                            && cause > 0
                            && answer.request() == request
                            && answer.item() != CommandPieces.UNDER_WAY) {
                        return;
                    }
                } else if (entries.templateId() == IndexCloseDecoder.TEMPLATE_ID
                        && close.wrapAndApplyHeader(entries.buffer(), entries.offset(), new MessageHeaderDecoder())
                                        .status()
                                == Status.CORRECTED
                        && close.index() == index
                        && close.date() == date.toEpochDay()) {
                    lines.putIfAbsent(
                            entries.input(),
                            "the close of " + date + " was corrected to "
                                    + BigDecimal.valueOf(close.level(), close.decimals())
                                            .toPlainString() + " at input " + (cause > 0 ? cause : entries.input()));
                }
            }
        }
    }
}
