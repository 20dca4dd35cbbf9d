package io.levelwire.gateway.decode;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.RetransmitReplyDecoder;
import io.levelwire.codecs.sbe.RollWeightsDecoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.gateway.error.SafeText;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.Locale;
import java.util.StringJoiner;

/** Formats the messages that are not levels for users: refusals, alarms, corrections, commands and gaps. */
public final class NoticeText {
    public static final String RECOVERING = "Behind the appliance: recovering missed outputs.";

    public static final String NO_SIGNAL = "no signal from the appliance: the last levels are not current";

    private NoticeText() {}

    public static String of(RefusalDecoder refusal) {
        return "refused input " + refusal.subject() + ": " + SafeText.of(refusal.text());
    }

    public static String of(AlarmDecoder alarm) {
        return "alarm " + word(alarm.kind()) + ": " + SafeText.of(alarm.subject() + ": " + alarm.text());
    }

    public static String ofCorrection(String id, IndexCloseDecoder correction) {
        return "correction: " + SafeText.of(id) + " closed on " + LocalDate.ofEpochDay(correction.date()) + " at "
                + BigDecimal.valueOf(correction.level(), correction.decimals()).toPlainString() + ", not "
                + BigDecimal.valueOf(correction.replaces(), correction.decimals())
                        .toPlainString();
    }

    public static String of(OperatorCommandDecoder command) {
        String what = (word(command.kind()) + " " + command.subject()).strip()
                + (command.dryRun() == Bool.TRUE ? " (dry run)" : "");
        return SafeText.of("Command from " + command.sender() + ": " + what
                + (command.reason().isEmpty() ? "" : ", because: " + command.reason()));
    }

    /** Returns the name of an enum value as users read it. */
    public static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static String of(RetransmitReplyDecoder refusal) {
        return "retransmission refused: " + SafeText.of(refusal.text());
    }

    public static String ofGap(long firstSequence, long lastSequence) {
        return "gap: outputs " + firstSequence + " to " + lastSequence + " did not arrive; they are in the journal";
    }

    public static String of(RollWeightsDecoder weights) {
        StringJoiner parts = new StringJoiner(" ");
        for (RollWeightsDecoder.ContractsDecoder contract : weights.contracts()) {
            BigDecimal percent = requireNonNull(Decimals.get(contract.weight()))
                    .scaleByPowerOfTen(2)
                    .setScale(0, RoundingMode.HALF_UP);
            parts.add(SafeText.of(contract.symbol()) + " " + percent + "%");
        }
        return parts.toString();
    }
}
