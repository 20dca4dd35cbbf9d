package io.levelwire.gateway.load;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.Remedies;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.csv.RowLocations;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.ReferenceInput;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.sequencer.Sequencer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;

/** Sends a folder's inputs to a sequencer one by one, and records their files and lines for the messages of refusals. */
public final class FolderLoader implements Timeline.Sink {
    private final Sequencer sequencer;
    private final long latestNs;
    private final BiConsumer<RefusalDecoder, String> refusals;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final Map<Long, ReferenceInput> references = new HashMap<>();
    private RowLocations currentRows = RowLocations.NONE;

    /**
     * Creates a loader.
     *
     * @param latestNs how far history may move the engine's time
     * @param refusals receives each refusal, with a line for the user that gives file, line, cause and remedy
     */
    public FolderLoader(Sequencer sequencer, long latestNs, BiConsumer<RefusalDecoder, String> refusals) {
        this.refusals = refusals;
        this.sequencer = sequencer;
        this.latestNs = latestNs;
    }

    /** Begins a run and sends everything but the prices. */
    public void start(IndexFolder folder, Start start) {
        sequencer.tap(this::onOutput);
        send(start);
        for (ReferenceInput reference : folder.references()) {
            references.put(sequencer.engine().inputCount() + 1, reference);
            send(reference.input());
        }
    }

    @Override
    public void onTick(long timeNs, DirectBuffer buffer, int length, FileLocation location) {
        currentRows = symbol -> location;
        sequencer.market(buffer, 0, length);
        sequencer.process();
    }

    @Override
    public void onCloses(ClosingPrices closes, RowLocations rows) {
        currentRows = rows;
        send(closes);
    }

    @Override
    public void onHistory(long timeNs) {
        if (Math.min(timeNs, latestNs) > sequencer.engine().timeNs()) {
            sequencer.clock(Math.min(timeNs, latestNs), true);
            sequencer.process();
        }
    }

    /** Sends the input that ends the load. */
    public void finish() {
        send(new Loaded());
        sequencer.tap(null);
    }

    private void onOutput(DirectBuffer buffer, int offset, int length) {
        if (header.wrap(buffer, offset).templateId() == RefusalDecoder.TEMPLATE_ID) {
            RefusalDecoder refusal = new RefusalDecoder().wrapAndApplyHeader(buffer, offset, header);
            refusals.accept(refusal, explain(refusal));
        }
    }

    private String explain(RefusalDecoder refusal) {
        ReferenceInput reference = references.get(refusal.subject());
        FileLocation location =
                reference != null ? reference.locationOf(refusal.symbol()) : currentRows.of(refusal.symbol());
        return (location == null ? "" : location + ": ") + SafeText.of(refusal.text()) + "; "
                + Remedies.of(refusal.reason());
    }

    public void send(Input input) {
        sequencer.control(input);
        sequencer.process();
    }
}
