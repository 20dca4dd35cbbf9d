package io.levelwire.gateway.tool.console;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.sequencer.JournalCursor;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Reads a journal's outputs from a time on, a little for each request, so that a long day fills in without holding one up. */
abstract class OutputTailer implements AutoCloseable {
    private static final long BUDGET_NS = TimeUnit.MILLISECONDS.toNanos(150);
    private static final int ENTRIES_PER_CLOCK_CHECK = 1024;

    final MessageHeaderDecoder header = new MessageHeaderDecoder();

    private final JournalCursor entries;
    private final long fromNs;
    private final long toNs;
    private boolean ended;

    OutputTailer(Path journal, long fromNs, long toNs) {
        this.fromNs = fromNs;
        this.toNs = toNs;
        entries = JournalCursor.open(journal, mark -> mark.timeNs() < fromNs);
    }

    abstract void onOutput(JournalCursor output);

    /** Receives an operator's command, ahead of its outputs. */
    void onCommand(JournalCursor command) {}

    /** Reads on as far as an output, and tells whether it got there. */
    final boolean readThrough(long sequence) {
        long deadlineNs = System.nanoTime() + BUDGET_NS;
        for (long read = 1; !ended && entries.outputs() < sequence && entries.next(); read++) {
            if (entries.kind() == EntryKind.OUTPUT && entries.timeNs() >= fromNs) {
                ended = entries.timeNs() > toNs;
                if (!ended && entries.outputs() <= sequence) {
                    onOutput(entries);
                }
            }
            if (entries.kind() == EntryKind.CONTROL
                    && entries.templateId() == OperatorCommandDecoder.TEMPLATE_ID
                    && entries.timeNs() >= fromNs) {
                onCommand(entries);
            }
            if (read % ENTRIES_PER_CLOCK_CHECK == 0 && System.nanoTime() > deadlineNs) {
                return false;
            }
        }
        return true;
    }

    @Override
    public final void close() {
        entries.close();
    }
}
