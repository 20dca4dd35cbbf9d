package io.levelwire.codecs.client;

import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.ConstituentsDecoder;
import io.levelwire.codecs.sbe.DirectoryDecoder;
import io.levelwire.codecs.sbe.DivisorChangeDecoder;
import io.levelwire.codecs.sbe.HeartbeatDecoder;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.LevelsDecoder;
import io.levelwire.codecs.sbe.LeverageDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.RollWeightsDecoder;
import io.levelwire.codecs.sbe.StampDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.codecs.wire.Symbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The latest level of every index, kept from an appliance's outputs.
 *
 * <p>Feed it the {@link Streams#REFRESH} stream and, once it {@link #isComplete() is complete}, the
 * {@link Streams#LEVELS} stream too. It drops duplicates, reports gaps and skips unknown messages. Where the indices
 * are split over partitions, it merges them. Levels allocate nothing. Not thread-safe.
 */
public final class LevelView {
    private static final int UNKNOWN = -1;

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final StampDecoder stamp = new StampDecoder();
    private final DirectoryDecoder directory = new DirectoryDecoder();
    private final LevelsDecoder levels = new LevelsDecoder();
    private final IndexCloseDecoder close = new IndexCloseDecoder();
    private final RollWeightsDecoder weights = new RollWeightsDecoder();
    private final DivisorChangeDecoder divisor = new DivisorChangeDecoder();
    private final ConstituentsDecoder basket = new ConstituentsDecoder();
    private final LeverageDecoder leverage = new LeverageDecoder();
    private final AlarmDecoder alarm = new AlarmDecoder();
    private final RefusalDecoder refusal = new RefusalDecoder();
    private final HeartbeatDecoder heartbeat = new HeartbeatDecoder();
    private final Long2ObjectHashMap<IndexLevel> byKey = new Long2ObjectHashMap<>();
    private final List<IndexLevel> indices = new ArrayList<>();
    private final LevelListener listener;
    private Source[] sources = {new Source()};

    /** The appliance that sent the current message. */
    private Source source = sources[0];

    private int partition = 1;

    /** The state kept for one appliance. */
    private static final class Source {
        final List<IndexLevel> indices = new ArrayList<>();
        int run;
        int indexCount = UNKNOWN;
        long sequence = UNKNOWN;
    }

    /** Creates an empty view. */
    public LevelView(LevelListener listener) {
        this.listener = listener;
    }

    /** Tells whether the view has received every index of every partition. */
    public boolean isComplete() {
        for (Source each : sources) {
            if (each.indexCount == UNKNOWN || each.indices.size() < each.indexCount) {
                return false;
            }
        }
        return true;
    }

    /** Returns how many appliances the indices are split over. */
    public int partitions() {
        return sources.length;
    }

    /** Returns the partition, from 1, that sent the latest message. Each partition has its own sequence numbers. */
    public int partition() {
        return partition;
    }

    /** Returns the number of that partition's latest output, or -1 before the first. */
    public long sequence() {
        return source.sequence;
    }

    /** Returns the known indices, in the order in which they were first received. */
    public List<IndexLevel> indices() {
        return Collections.unmodifiableList(indices);
    }

    /** Returns the index with this {@link Symbols#key key}, or null if the view has not received it. */
    public @Nullable IndexLevel index(long key) {
        return byKey.get(key);
    }

    /** Applies a message of the refresh stream. */
    public void onRefresh(DirectBuffer buffer, int offset) {
        if (open(buffer, offset) && header.templateId() == DirectoryDecoder.TEMPLATE_ID) {
            onDirectory(buffer, offset);
        }
    }

    /** Applies a message of the levels stream. */
    public void onOutput(DirectBuffer buffer, int offset) {
        if (!open(buffer, offset)) {
            return;
        }
        if (header.templateId() == HeartbeatDecoder.TEMPLATE_ID) {
            source.indexCount =
                    heartbeat.wrapAndApplyHeader(buffer, offset, header).indexCount();
            skipTo(stamp.sequence());
            listener.onHeartbeat(heartbeat.stopping() == Bool.TRUE);
            return;
        }
        if (stamp.sequence() <= source.sequence) {
            return;
        }
        skipTo(stamp.sequence() - 1);
        source.sequence = stamp.sequence();
        switch (header.templateId()) {
            case LevelsDecoder.TEMPLATE_ID -> onLevels(buffer, offset);
            case IndexCloseDecoder.TEMPLATE_ID -> onClose(buffer, offset);

            case DirectoryDecoder.TEMPLATE_ID -> onDirectory(buffer, offset);
            case RefusalDecoder.TEMPLATE_ID -> listener.onRefusal(refusal.wrapAndApplyHeader(buffer, offset, header));
            case AlarmDecoder.TEMPLATE_ID -> listener.onAlarm(alarm.wrapAndApplyHeader(buffer, offset, header));
            default -> onDetail(buffer, offset);
        }
    }

    private boolean open(DirectBuffer buffer, int offset) {
        if (header.wrap(buffer, offset).schemaId() != MessageHeaderDecoder.SCHEMA_ID) {
            return false;
        }
        stamp.wrap(buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH);
        if (stamp.partition() < 1 || stamp.partition() > stamp.partitions()) {
            return false;
        }
        if (stamp.partitions() != sources.length) {
            Arrays.stream(sources).forEach(this::forget);
            sources = Stream.generate(Source::new).limit(stamp.partitions()).toArray(Source[]::new);
        }
        partition = stamp.partition();
        source = sources[partition - 1];
        if (stamp.run() != source.run) {
            forget(source);
            source.run = stamp.run();
        }
        return true;
    }

    private void forget(Source old) {
        Set<IndexLevel> gone = new HashSet<>(old.indices);
        old.indices.forEach(index -> byKey.remove(Symbols.key(index.id())));
        indices.removeIf(gone::contains);
        old.indices.clear();
        old.indexCount = UNKNOWN;
        old.sequence = UNKNOWN;
    }

    private void skipTo(long lastMissed) {
        if (source.sequence != UNKNOWN && lastMissed > source.sequence) {
            listener.onGap(source.sequence + 1, lastMissed);
        }
        source.sequence = Math.max(source.sequence, lastMissed);
    }

    private void onDirectory(DirectBuffer buffer, int offset) {
        source.indexCount = Math.max(
                source.indexCount,
                directory.wrapAndApplyHeader(buffer, offset, header).indexCount());
        DirectoryDecoder.EntriesDecoder entry = directory.entries();
        while (entry.hasNext()) {
            IndexLevel index = byKey.get(entry.next().index());
            if (index == null) {
                index = new IndexLevel(entry);
                byKey.put(entry.index(), index);
                indices.add(index);
                source.indices.add(index);
            }
            // The two streams race, and a refresh must not undo a newer level.
            if (stamp.sequence() > index.sequence()) {
                index.update(
                        stamp.sequence(),
                        entry.time(),
                        entry.level(),
                        entry.decimals(),
                        entry.status(),
                        entry.flags().getRaw());
                index.updateDay(entry.tradedShare(), entry.day());
            }
        }
    }

    private void onLevels(DirectBuffer buffer, int offset) {
        Trigger trigger = levels.wrapAndApplyHeader(buffer, offset, header).trigger();
        LevelsDecoder.EntriesDecoder entry = levels.entries();
        while (entry.hasNext()) {
            IndexLevel index = byKey.get(entry.next().index());
            if (index != null) {
                index.update(
                        source.sequence,
                        stamp.time(),
                        entry.level(),
                        entry.decimals(),
                        entry.status(),
                        entry.flags().getRaw());
                index.updateDay(entry.tradedShare(), entry.day());
                listener.onLevel(index, trigger);
            }
        }
    }

    private void onClose(DirectBuffer buffer, int offset) {
        IndexLevel index =
                byKey.get(close.wrapAndApplyHeader(buffer, offset, header).index());
        if (index != null && close.superseded() != Bool.TRUE) {
            index.update(
                    source.sequence,
                    stamp.time(),
                    close.level(),
                    close.decimals(),
                    close.status(),
                    close.flags().getRaw());
            index.updateDay(close.tradedShare(), close.day());
            listener.onClose(index, close);
        }
        if (index != null && close.status() == Status.CORRECTED) {
            listener.onCorrection(index, close);
        }
    }

    /** Passes on the messages about one index that leave its level as it is. */
    private void onDetail(DirectBuffer buffer, int offset) {
        switch (header.templateId()) {
            case RollWeightsDecoder.TEMPLATE_ID ->
                tell(weights.wrapAndApplyHeader(buffer, offset, header).index(), weights, LevelListener::onRollWeights);
            case LeverageDecoder.TEMPLATE_ID ->
                tell(leverage.wrapAndApplyHeader(buffer, offset, header).index(), leverage, LevelListener::onLeverage);
            case DivisorChangeDecoder.TEMPLATE_ID ->
                tell(
                        divisor.wrapAndApplyHeader(buffer, offset, header).index(),
                        divisor,
                        LevelListener::onDivisorChange);
            case ConstituentsDecoder.TEMPLATE_ID ->
                tell(basket.wrapAndApplyHeader(buffer, offset, header).index(), basket, LevelListener::onConstituents);
            default -> {}
        }
    }

    private <D> void tell(long key, D decoder, Callback<D> callback) {
        IndexLevel index = byKey.get(key);
        if (index != null) {
            callback.call(listener, index, decoder);
        }
    }

    private interface Callback<D> {
        void call(LevelListener listener, IndexLevel index, D decoder);
    }
}
