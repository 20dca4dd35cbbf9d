package io.levelwire.engine.rig;

import io.levelwire.codecs.sbe.LeverageDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RollWeightsDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Symbols;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.List;

/** Decodes the exposures, roll weights and final closes that indices have published. */
public final class Announced {
    private Announced() {}

    /** Returns an index's exposures, each in a form such as {@code 2024-01-03 1.5000}. */
    public static List<String> exposures(Rig rig, String id) {
        return rig.published().of(LeverageDecoder.TEMPLATE_ID).stream()
                .map(message -> new LeverageDecoder().wrapAndApplyHeader(message, 0, new MessageHeaderDecoder()))
                .filter(in -> in.index() == Symbols.key(id))
                .map(in -> LocalDate.ofEpochDay(in.date()) + " "
                        + Decimals.get(in.exposure()).setScale(4, RoundingMode.HALF_UP))
                .toList();
    }

    /** Returns the times at which an index published its roll weights. */
    public static List<Long> weightTimesNs(Rig rig, String id) {
        return rig.published().of(RollWeightsDecoder.TEMPLATE_ID).stream()
                .map(message -> new RollWeightsDecoder().wrapAndApplyHeader(message, 0, new MessageHeaderDecoder()))
                .filter(in -> in.index() == Symbols.key(id))
                .map(in -> in.stamp().time())
                .toList();
    }

    /** Returns an index's closes, held and ended ones too but no preliminary ones, in their brief form. */
    public static List<String> finalCloses(Rig rig, String id) {
        return rig.published().closings(id).stream()
                .filter(close -> close.status() != Status.PRELIMINARY_CLOSE)
                .map(Published.Closing::brief)
                .toList();
    }
}
