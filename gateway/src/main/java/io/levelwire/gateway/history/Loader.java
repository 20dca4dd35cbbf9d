package io.levelwire.gateway.history;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.price.Closes;
import io.levelwire.gateway.core.Core;
import io.levelwire.gateway.fault.Location;
import io.levelwire.gateway.fault.Remedies;
import io.levelwire.gateway.folder.Folder;
import io.levelwire.gateway.folder.Reference;
import io.levelwire.gateway.table.Printable;
import io.levelwire.gateway.timeline.Timeline;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Sends a folder's inputs into a core one by one, and remembers where each came from for the sake of refusals. */
public final class Loader implements Timeline.Sink {
    private final Core core;
    private final long latestNs;
    private final BiConsumer<RefusalDecoder, String> refusals;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final Map<Long, Reference> references = new HashMap<>();
    private @Nullable Function<String, @Nullable Location> inHand;

    /**
     * Creates a loader.
     *
     * @param latestNs how far history may move the engine's time
     * @param refusals hears each refusal, with a line for the user that gives file, line, cause and remedy
     */
    public Loader(Core core, long latestNs, BiConsumer<RefusalDecoder, String> refusals) {
        this.refusals = refusals;
        this.core = core;
        this.latestNs = latestNs;
    }

    /** Begins a run and sends everything but the prices. */
    public void start(Folder folder, Start start) {
        core.tap(this::onOutput);
        send(start);
        for (Reference reference : folder.references()) {
            references.put(core.engine().inputCount() + 1, reference);
            send(reference.input());
        }
    }

    @Override
    public void onTick(long timeNs, DirectBuffer buffer, int length, Location location) {
        inHand = symbol -> location;
        core.market(buffer, 0, length);
        core.process();
    }

    @Override
    public void onCloses(Closes closes, Map<String, Location> rows) {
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
        Reference reference = references.get(refusal.subject());
        Location location = reference != null
                ? reference.locationOf(refusal.symbol())
                : inHand == null ? null : inHand.apply(refusal.symbol());
        return (location == null ? "" : location + ": ") + Printable.of(refusal.text()) + "; "
                + Remedies.of(refusal.reason());
    }

    public void send(Input input) {
        core.control(input);
        core.process();
    }
}
