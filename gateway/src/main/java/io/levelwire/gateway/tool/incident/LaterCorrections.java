package io.levelwire.gateway.tool.incident;

import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.sequencer.JournalCursor;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds out whether a close that is being explained has been corrected since. */
final class LaterCorrections {
    private LaterCorrections() {}

    /**
     * Returns a line for each correction of an index's close.
     *
     * @param known the inputs that were corrections, up to another; the rest of the journal is read
     */
    static Collection<String> of(Path journal, List<Long> known, long knownThrough, long index, LocalDate date) {
        Set<String> lines = new LinkedHashSet<>();
        known.forEach(input -> read(journal, new InclusiveRange(input, input), index, date, lines));
        read(journal, new InclusiveRange(knownThrough + 1, Long.MAX_VALUE), index, date, lines);
        return lines;
    }

    private static void read(Path journal, InclusiveRange inputs, long index, LocalDate date, Set<String> lines) {
        IndexCloseDecoder close = new IndexCloseDecoder();
        try (JournalCursor entries = JournalCursor.open(journal, mark -> mark.inputs() < inputs.first())) {
            while (entries.next() && (entries.kind() != EntryKind.OUTPUT || entries.input() <= inputs.last())) {
                if (entries.kind() == EntryKind.OUTPUT
                        && entries.templateId() == IndexCloseDecoder.TEMPLATE_ID
                        && close.wrapAndApplyHeader(entries.buffer(), entries.offset(), new MessageHeaderDecoder())
                                        .status()
                                == Status.CORRECTED
                        && close.index() == index
                        && close.date() == date.toEpochDay()) {
                    lines.add("the close of " + date + " was corrected to "
                            + BigDecimal.valueOf(close.level(), close.decimals())
                                    .toPlainString() + " at input " + entries.input());
                }
            }
        }
    }
}
