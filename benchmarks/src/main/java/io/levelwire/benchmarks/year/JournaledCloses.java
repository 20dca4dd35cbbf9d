package io.levelwire.benchmarks.year;

import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalPosition;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.sequencer.DifferenceException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** The closes that a journal has published, as last corrected. They are kept in a file, so that they take no heap. */
final class JournaledCloses {
    private static final String FILE = "published.csv";

    private final Path journal;
    private final FolderText scratch;
    private JournalPosition position = JournalPosition.START;
    private int corrected;

    JournaledCloses(Path journal, FolderText scratch) {
        this.journal = journal;
        this.scratch = scratch;
    }

    /** Reads what is new in the journal, which must not have been archived yet. */
    void read() {
        StringBuilder rows = new StringBuilder();
        MessageHeaderDecoder header = new MessageHeaderDecoder();
        IndexCloseDecoder close = new IndexCloseDecoder();
        try (JournalReader reader = JournalReader.open(journal, position)) {
            while (reader.next()) {
                if (reader.kind() == EntryKind.OUTPUT
                        && header.wrap(reader.buffer(), reader.offset()).templateId()
                                == IndexCloseDecoder.TEMPLATE_ID) {
                    Status status = close.wrapAndApplyHeader(reader.buffer(), reader.offset(), header)
                            .status();
                    corrected += status == Status.CORRECTED ? 1 : 0;
                    if (status == Status.CLOSE || status == Status.CORRECTED) {
                        rows.append(LocalDate.ofEpochDay(close.date()) + "," + close.index() + " "
                                + BigDecimal.valueOf(close.level(), close.decimals())
                                        .toPlainString() + "\n");
                    }
                }
            }
            position = reader.position();
        }
        scratch.append(FILE, rows.toString());
    }

    /** Returns how many of the closes were corrections. */
    int corrected() {
        return corrected;
    }

    /**
     * Compares them with the output of {@code calc}, which knows of no retirement, and returns how many there are.
     *
     * @throws DifferenceException if a close differs, is missing from an index's life, or lies after it
     */
    int compare(String calculated, Map<String, YearIndices.Life> lives) throws IOException {
        Map<String, String> published = new HashMap<>();
        for (String row : Files.readAllLines(scratch.directory().resolve(FILE))) {
            published.put(row.substring(0, row.indexOf(' ')), row.substring(row.indexOf(' ') + 1));
        }
        int count = published.size();
        for (String row : calculated.lines().skip(1).toList()) {
            String[] cells = row.split(",", -1);
            LocalDate date = LocalDate.parse(cells[0]);
            YearIndices.Life life = Objects.requireNonNull(lives.get(cells[1]));
            String level = date.isAfter(life.last()) ? null : published.remove(date + "," + Symbols.key(cells[1]));
            boolean isDue = !date.isBefore(life.first()) && !date.isAfter(life.last());
            if (level == null ? isDue : !level.equals(cells[2])) {
                throw new DifferenceException("the close of " + cells[1] + " on " + date + " is " + cells[2]
                        + " by calc, and " + Objects.requireNonNullElse(level, "missing") + " in the journal");
            }
        }
        if (!published.isEmpty()) {
            throw new DifferenceException("the journal has " + published.size()
                    + " closes that it should not, the first at date and key " + Collections.min(published.keySet()));
        }
        return count;
    }
}
