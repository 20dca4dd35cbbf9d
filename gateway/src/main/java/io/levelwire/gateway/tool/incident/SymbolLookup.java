package io.levelwire.gateway.tool.incident;

import io.levelwire.codecs.sbe.ClockDecoder;
import io.levelwire.codecs.sbe.RollWeightsDecoder;
import io.levelwire.gateway.decode.MessageDecoder;
import io.levelwire.gateway.decode.SymbolTable;
import io.levelwire.gateway.journal.DamagedJournalException;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.ReplayStart;
import io.levelwire.gateway.sequencer.TickFields;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Looks up a journal's names as they are needed: in its newest snapshot, and then in as much of what follows as it takes. */
final class SymbolLookup implements AutoCloseable {
    private final Path journal;
    private final Consumer<String> log;
    final SymbolTable names = new SymbolTable();
    final MessageDecoder decoder = new MessageDecoder(names);

    private @Nullable JournalCursor entries;
    private boolean reading;

    SymbolLookup(Path journal, Consumer<String> log) {
        this.journal = journal;
        this.log = log;
        names.onUnknownKey(this::readOn);
    }

    @Override
    public void close() {
        CloseHelper.close(entries);
    }

    private boolean readOn() {
        if (entries == null) {
            try (Replay newest = Replay.open(journal, ReplayStart.ANY, log)) {
                names.learn(newest.engine());
                entries = JournalCursor.open(
                        journal, mark -> mark.inputs() <= newest.engine().inputCount());
            }
            return true;
        }
        if (reading) {
            return false;
        }
        reading = true;
        try {
            while (entries.next()) {
                int template = entries.templateId();
                if (entries.kind() == EntryKind.OUTPUT
                        ? template == RollWeightsDecoder.TEMPLATE_ID
                        : template != ClockDecoder.TEMPLATE_ID && !TickFields.isTick(entries)) {
                    decoder.decode(entries);
                    return true;
                }
            }
            return false;
        } catch (DamagedJournalException e) {
            // What lies before the damage can still be shown, and whoever reads that far is told of it.
            names.onUnknownKey(() -> false);
            return false;
        } finally {
            reading = false;
        }
    }
}
