package io.levelwire.gateway.rig;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Map;

/** Keeps each official close as last corrected, under its date and index. */
public record HeardCloses(Map<String, String> closes) implements LevelListener {
    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {}

    @Override
    public void onClose(IndexLevel index, IndexCloseDecoder close) {
        if (close.status() == Status.CLOSE) {
            onCorrection(index, close);
        }
    }

    @Override
    public void onCorrection(IndexLevel index, IndexCloseDecoder close) {
        closes.put(
                LocalDate.ofEpochDay(close.date()) + "," + index.id(),
                BigDecimal.valueOf(close.level(), close.decimals()).toPlainString());
    }
}
