package io.levelwire.gateway.watch;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.RollWeightsDecoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.gateway.table.Printable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.StringJoiner;

/** Words for the outputs that are not levels. */
final class Notices {
    private Notices() {}

    static String of(RefusalDecoder refusal) {
        return "refused input " + refusal.subject() + ": " + Printable.of(refusal.text());
    }

    static String ofGap(long firstSequence, long lastSequence) {
        return "gap: outputs " + firstSequence + " to " + lastSequence + " did not arrive; they are in the journal";
    }

    static String of(RollWeightsDecoder weights) {
        StringJoiner parts = new StringJoiner(" ");
        for (RollWeightsDecoder.ContractsDecoder contract : weights.contracts()) {
            BigDecimal percent = requireNonNull(Decimals.get(contract.weight()))
                    .scaleByPowerOfTen(2)
                    .setScale(0, RoundingMode.HALF_UP);
            parts.add(Printable.of(contract.symbol()) + " " + percent + "%");
        }
        return parts.toString();
    }
}
