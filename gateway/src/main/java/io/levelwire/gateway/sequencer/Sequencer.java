package io.levelwire.gateway.sequencer;

import io.levelwire.codecs.sbe.ClockEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalRecorder;
import java.util.function.Function;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The only path into the engine: inputs are journaled, then applied; outputs are published, then journaled.
 *
 * <p>Inputs are batched until {@link #process}, so a duty cycle costs two appends however many ticks it holds. Market data
 * and time allocate nothing. Not thread-safe.
 */
public final class Sequencer {
    /** A burst of outputs is journaled in records of about this size. */
    private static final int RECORD_BYTES = 32 * 1024;

    /** A batch must fit one record, which takes 8 MiB: replay expects a record's outputs before any further input. */
    private static final int MAX_BATCH_BYTES = 8_000_000;

    private final JournalRecorder journal;
    private final OutputSink downstream;
    private final Engine engine;
    private final InputBatch inputs = new InputBatch();
    private final ExpandableArrayBuffer scratch = new ExpandableArrayBuffer();
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final ClockEncoder clock = new ClockEncoder();
    private @Nullable OutputSink tap;

    /**
     * Creates a sequencer.
     *
     * @param journal null to journal nothing
     * @param engineFor {@code Engine::new}, or {@link Replay#resume} to continue a journal
     */
    public Sequencer(@Nullable JournalRecorder journal, OutputSink downstream, Function<OutputSink, Engine> engineFor) {
        this.journal = journal == null ? (kind, buffer, offset, length) -> {} : journal;
        this.downstream = downstream;
        engine = engineFor.apply(this::onOutput);
        this.journal.commit();
    }

    public Engine engine() {
        return engine;
    }

    /** Also sends the outputs to this sink, or to none for null. */
    public void tap(@Nullable OutputSink tap) {
        this.tap = tap;
    }

    /** Adds a message from the market data channel. */
    public void market(DirectBuffer buffer, int offset, int length) {
        add(EntryKind.MARKET, buffer, offset, length);
    }

    /** Does the same faster for several messages, as {@link EntryBatch#addAll} takes them. */
    public void market(byte[] messages, int offset, int length, int stride, int count) {
        makeRoom(count * (Integer.BYTES + length));
        inputs.entries().addAll(EntryKind.MARKET, messages, offset, length, stride, count);
    }

    /** Adds an input that the appliance itself creates. */
    public void control(Input input) {
        add(EntryKind.CONTROL, scratch, 0, input.encode(scratch));
    }

    /** Adds a message from the control channel. */
    public void command(DirectBuffer buffer, int offset, int length) {
        add(EntryKind.CONTROL, buffer, offset, length);
    }

    /** Adds a clock input, which advances the engine's time. */
    public void clock(long timeNs, boolean history) {
        int length = clock.wrapAndApplyHeader(scratch, 0, header)
                .time(timeNs)
                .history(InputFields.flag(history))
                .limit();
        // Every node of a cluster journals the same bytes, whichever release it runs.
        add(EntryKind.CONTROL, scratch, 0, engine.version().layout().downgrade(scratch, length));
    }

    /** Journals the inputs added since the last call, applies them, and journals their outputs. */
    public void process() {
        if (!inputs.isEmpty()) {
            if (journal.needsSeekMarker()) {
                journal.addSeekMarker(
                        engine.inputCount(),
                        engine.outputCount(),
                        engine.timeNs(),
                        engine.timeSource() == TimeSource.FEED);
            }
            journal.addAll(inputs.entries());
            journal.commit();
            try {

                boolean hasSkips = journal.hasSkipsAfter(engine.inputCount());
                while (inputs.next()) {
                    if (hasSkips) {
                        applyUnlessSkipped();
                    } else {
                        inputs.applyRunTo(engine);
                    }
                }
            } finally {
                // Even if the engine threw: what subscribers have seen must be in the journal.
                journal.commit();
            }
        }
    }

    private void applyUnlessSkipped() {
        long outputsSent = journal.passSkipped(engine.inputCount() + 1);
        if (outputsSent < 0) {
            inputs.applyTo(engine);
        } else {
            engine.skipInput(outputsSent);
        }
    }

    private void add(EntryKind kind, DirectBuffer buffer, int offset, int length) {
        makeRoom(length);
        inputs.entries().add(kind, buffer, offset, length);
    }

    private void makeRoom(int length) {
        if (inputs.entries().bytes() + length > MAX_BATCH_BYTES) {
            process();
        }
    }

    private void onOutput(DirectBuffer buffer, int offset, int length) {
        downstream.onOutput(buffer, offset, length);
        if (tap != null) {
            tap.onOutput(buffer, offset, length);
        }
        journal.add(EntryKind.OUTPUT, buffer, offset, length);
        if (journal.pendingBytes() >= RECORD_BYTES) {
            journal.commit();
        }
    }
}
