package io.levelwire.codecs.client;

import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.ConstituentsDecoder;
import io.levelwire.codecs.sbe.DivisorChangeDecoder;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.LeverageDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.RetransmitReplyDecoder;
import io.levelwire.codecs.sbe.RollWeightsDecoder;
import io.levelwire.codecs.sbe.Trigger;
import org.agrona.DirectBuffer;

/** Receives the updates of a {@link LevelView}, on the thread that feeds the view. */
@FunctionalInterface
public interface LevelListener {
    /** An intraday level was published. */
    void onLevel(IndexLevel index, Trigger trigger);

    /** An index closed, or ended. The decoder is valid during the call only. */
    default void onClose(IndexLevel index, IndexCloseDecoder close) {}

    /**
     * The close of a date was corrected. If that close is still the index's latest level, {@link #onClose} has just
     * been called for it too; otherwise the index keeps its later level. The decoder is valid during the call only.
     */
    default void onCorrection(IndexLevel index, IndexCloseDecoder correction) {}

    /** A futures index holds these contracts from now on. The decoder is valid during the call only. */
    default void onRollWeights(IndexLevel index, RollWeightsDecoder weights) {}

    /** A derived index has this exposure to its underlying from now on. The decoder is valid during the call only. */
    default void onLeverage(IndexLevel index, LeverageDecoder leverage) {}

    /** An equity index's divisor changed. The decoder is valid during the call only. */
    default void onDivisorChange(IndexLevel index, DivisorChangeDecoder change) {}

    /** Part of an equity index's closing or opening basket. The decoder is valid during the call only. */
    default void onConstituents(IndexLevel index, ConstituentsDecoder basket) {}

    /** The appliance raised an alarm. The decoder is valid during the call only. */
    default void onAlarm(AlarmDecoder alarm) {}

    /** A heartbeat, sent once a second. If {@code stopping} is set, it is the appliance's last message. */
    default void onHeartbeat(boolean stopping) {}

    /** The appliance refused an input. The decoder is valid during the call only. */
    default void onRefusal(RefusalDecoder refusal) {}

    /**
     * Any numbered output, after the call for its kind if there is one. Each comes once, in order. The message begins
     * with its header, and is valid during the call only.
     */
    default void onOutput(DirectBuffer buffer, int offset) {}

    /** The appliance refused to send missed outputs again. The decoder is valid during the call only. */
    default void onRetransmitRefusal(RetransmitReplyDecoder reply) {}

    /**
     * The outputs with these sequence numbers, both included, never arrived, and could not be had again. The refresh
     * stream repairs the view.
     * {@link LevelView#partition} identifies the appliance that sent them.
     */
    default void onGap(long firstSequence, long lastSequence) {}
}
