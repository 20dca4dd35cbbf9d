package io.levelwire.gateway.tool.calc;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.ConstituentsDecoder;
import io.levelwire.codecs.sbe.DivisorChangeDecoder;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.LeverageDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.RetransmitReplyDecoder;
import io.levelwire.codecs.sbe.RollWeightsDecoder;
import io.levelwire.codecs.sbe.Trigger;
import java.util.List;
import org.agrona.DirectBuffer;

/** Passes every event to several listeners. */
public record CompositeLevelListener(List<LevelListener> all) implements LevelListener {
    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {
        all.forEach(listener -> listener.onLevel(index, trigger));
    }

    @Override
    public void onClose(IndexLevel index, IndexCloseDecoder close) {
        all.forEach(listener -> listener.onClose(index, close));
    }

    @Override
    public void onCorrection(IndexLevel index, IndexCloseDecoder correction) {
        all.forEach(listener -> listener.onCorrection(index, correction));
    }

    @Override
    public void onRollWeights(IndexLevel index, RollWeightsDecoder weights) {
        all.forEach(listener -> listener.onRollWeights(index, weights.sbeRewind()));
    }

    @Override
    public void onLeverage(IndexLevel index, LeverageDecoder leverage) {
        all.forEach(listener -> listener.onLeverage(index, leverage));
    }

    @Override
    public void onDivisorChange(IndexLevel index, DivisorChangeDecoder change) {
        all.forEach(listener -> listener.onDivisorChange(index, change.sbeRewind()));
    }

    @Override
    public void onConstituents(IndexLevel index, ConstituentsDecoder basket) {
        all.forEach(listener -> listener.onConstituents(index, basket.sbeRewind()));
    }

    @Override
    public void onRefusal(RefusalDecoder refusal) {
        all.forEach(listener -> listener.onRefusal(refusal.sbeRewind()));
    }

    @Override
    public void onGap(long firstSequence, long lastSequence) {
        all.forEach(listener -> listener.onGap(firstSequence, lastSequence));
    }

    @Override
    public void onAlarm(AlarmDecoder alarm) {
        all.forEach(listener -> listener.onAlarm(alarm.sbeRewind()));
    }

    @Override
    public void onHeartbeat(boolean stopping) {
        all.forEach(listener -> listener.onHeartbeat(stopping));
    }

    @Override
    public void onOutput(DirectBuffer buffer, int offset) {
        all.forEach(listener -> listener.onOutput(buffer, offset));
    }

    @Override
    public void onRetransmitRefusal(RetransmitReplyDecoder reply) {
        all.forEach(listener -> listener.onRetransmitRefusal(reply.sbeRewind()));
    }
}
