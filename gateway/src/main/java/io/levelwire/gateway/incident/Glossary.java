package io.levelwire.gateway.incident;

import io.levelwire.codecs.sbe.ClockDecoder;
import io.levelwire.codecs.sbe.RollWeightsDecoder;
import io.levelwire.gateway.core.Entries;
import io.levelwire.gateway.core.Outset;
import io.levelwire.gateway.core.Replay;
import io.levelwire.gateway.core.TickFields;
import io.levelwire.gateway.decode.Decoder;
import io.levelwire.gateway.decode.Names;
import io.levelwire.gateway.journal.DamagedJournalException;
import io.levelwire.gateway.journal.EntryKind;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Looks up a journal's names as they are needed: in its newest snapshot, and then in as much of what follows as it takes. */
final class Glossary implements AutoCloseable {
    private final Path journal;
    private final Consumer<String> log;
    private final Names names = new Names();
    private final Decoder decoder = new Decoder(names);

    private @Nullable Entries entries;
    private boolean reading;

    Glossary(Path journal, Consumer<String> log) {
        this.journal = journal;
        this.log = log;
        names.askWhenUnknown(this::readOn);
    }

    Names names() {
        return names;
    }

    Decoder decoder() {
        return decoder;
    }

    @Override
    public void close() {
        CloseHelper.close(entries);
    }

    private boolean readOn() {
        if (entries == null) {
            try (Replay newest = Replay.open(journal, Outset.ANY, log)) {
                names.learn(newest.engine());
                entries = Entries.open(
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
            names.askWhenUnknown(() -> false);
            return false;
        } finally {
            reading = false;
        }
    }
}
