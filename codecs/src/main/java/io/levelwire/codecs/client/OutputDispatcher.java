package io.levelwire.codecs.client;

import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.ConstituentsDecoder;
import io.levelwire.codecs.sbe.DirectoryDecoder;
import io.levelwire.codecs.sbe.DivisorChangeDecoder;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.LevelsDecoder;
import io.levelwire.codecs.sbe.LeverageDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.RollWeightsDecoder;
import io.levelwire.codecs.sbe.StampDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Symbols;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.agrona.DirectBuffer;
import org.agrona.collections.Long2ObjectHashMap;

/** Keeps the indices of a {@link LevelView}, applies each output to them, and calls the listener for its kind. */
final class OutputDispatcher {
    final List<IndexLevel> indices = new ArrayList<>();
    final Long2ObjectHashMap<IndexLevel> byKey = new Long2ObjectHashMap<>();

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final DirectoryDecoder directory = new DirectoryDecoder();
    private final LevelsDecoder levels = new LevelsDecoder();
    private final IndexCloseDecoder close = new IndexCloseDecoder();
    private final RollWeightsDecoder weights = new RollWeightsDecoder();
    private final DivisorChangeDecoder divisor = new DivisorChangeDecoder();
    private final ConstituentsDecoder basket = new ConstituentsDecoder();
    private final LeverageDecoder leverage = new LeverageDecoder();
    private final AlarmDecoder alarm = new AlarmDecoder();
    private final RefusalDecoder refusal = new RefusalDecoder();
    private final StampDecoder stamp = new StampDecoder();
    private final LevelListener listener;

    OutputDispatcher(LevelListener listener) {
        this.listener = listener;
    }

    /** Applies the next output of a partition. */
    void onOutput(PartitionState source, DirectBuffer buffer, int offset) {
        stamp.wrap(buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH);
        switch (header.wrap(buffer, offset).templateId()) {
            case LevelsDecoder.TEMPLATE_ID -> onLevels(buffer, offset);
            case IndexCloseDecoder.TEMPLATE_ID -> onClose(buffer, offset);
            case DirectoryDecoder.TEMPLATE_ID -> onDirectory(source, buffer, offset, true);
            case RefusalDecoder.TEMPLATE_ID -> listener.onRefusal(refusal.wrapAndApplyHeader(buffer, offset, header));
            case AlarmDecoder.TEMPLATE_ID -> listener.onAlarm(alarm.wrapAndApplyHeader(buffer, offset, header));
            default -> onDetail(buffer, offset);
        }
        listener.onOutput(buffer, offset);
    }

    /** Drops a partition's indices. */
    void forget(PartitionState old) {
        Set<IndexLevel> gone = new HashSet<>(old.indices);
        old.indices.forEach(index -> byKey.remove(Symbols.key(index.id())));
        indices.removeIf(gone::contains);
    }

    /** Adds the indices that are new, and takes the others' levels too if asked. */
    void onDirectory(PartitionState source, DirectBuffer buffer, int offset, boolean takeLevels) {
        long sequence =
                directory.wrapAndApplyHeader(buffer, offset, header).stamp().sequence();
        source.indexCount = Math.max(source.indexCount, directory.indexCount());
        DirectoryDecoder.EntriesDecoder entry = directory.entries();
        while (entry.hasNext()) {
            IndexLevel index = byKey.get(entry.next().index());
            boolean isNew = index == null;
            if (index == null) {
                index = new IndexLevel(entry, directory.stamp().partition());
                byKey.put(entry.index(), index);
                indices.add(index);
                source.indices.add(index);
            }
            index.updateName(sequence, entry);
            // The two streams race, and a refresh must not undo a newer level.
            if ((takeLevels || isNew) && sequence > index.sequence()) {
                index.update(
                        sequence,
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
                        stamp.sequence(),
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
                    stamp.sequence(),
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
