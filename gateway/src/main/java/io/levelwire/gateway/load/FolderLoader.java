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
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.ReferenceInput;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.sequencer.Sequencer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Sends a folder's inputs into a core one by one, and remembers where each came from for the sake of refusals. */
public final class FolderLoader implements Timeline.Sink {
    private final Sequencer core;
    private final long latestNs;
    private final BiConsumer<RefusalDecoder, String> refusals;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final Map<Long, ReferenceInput> references = new HashMap<>();
    private @Nullable Function<String, @Nullable FileLocation> inHand;

    /**
     * Creates a loader.
     *
     * @param latestNs how far history may move the engine's time
     * @param refusals hears each refusal, with a line for the user that gives file, line, cause and remedy
     */
    public FolderLoader(Sequencer core, long latestNs, BiConsumer<RefusalDecoder, String> refusals) {
        this.refusals = refusals;
        this.core = core;
        this.latestNs = latestNs;
    }

    /** Begins a run and sends everything but the prices. */
    public void start(IndexFolder folder, Start start) {
        core.tap(this::onOutput);
        send(start);
        for (ReferenceInput reference : folder.references()) {
            references.put(core.engine().inputCount() + 1, reference);
            send(reference.input());
        }
    }

    @Override
    public void onTick(long timeNs, DirectBuffer buffer, int length, FileLocation location) {
        inHand = symbol -> location;
        core.market(buffer, 0, length);
        core.process();
    }

    @Override
    public void onCloses(ClosingPrices closes, Map<String, FileLocation> rows) {
        inHand = rows::get;
        send(closes);
    }

    @Override
    public void onHistory(long timeNs) {
        if (Math.min(timeNs, latestNs) > core.engine().timeNs()) {
            core.clock(Math.min(timeNs, latestNs), true);
            core.process();
        }
    }

    /** Says that the folder is all in. */
    public void finish() {
        send(new Loaded());
        core.tap(null);
    }

    private void onOutput(DirectBuffer buffer, int offset, int length) {
        if (header.wrap(buffer, offset).templateId() == RefusalDecoder.TEMPLATE_ID) {
            RefusalDecoder refusal = new RefusalDecoder().wrapAndApplyHeader(buffer, offset, header);
            refusals.accept(refusal, explain(refusal));
        }
    }

    private String explain(RefusalDecoder refusal) {
        ReferenceInput reference = references.get(refusal.subject());
        FileLocation location = reference != null
                ? reference.locationOf(refusal.symbol())
                : inHand == null ? null : inHand.apply(refusal.symbol());
        return (location == null ? "" : location + ": ") + SafeText.of(refusal.text()) + "; "
                + Remedies.of(refusal.reason());
    }

    public void send(Input input) {
        core.control(input);
        core.process();
    }
}
