package io.levelwire.engine.rig;

import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.AlarmKind;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Decodes an engine's acknowledgements and alarms, and reads its state. */
public final class Notices {
    private Notices() {}

    /** Sends a command, and returns its acknowledgement in a form such as {@code no: X is not held}. */
    public static String answer(Rig rig, Input command) {
        return rig.send(command).published().of(AcknowledgementDecoder.TEMPLATE_ID).stream()
                .map(message -> new AcknowledgementDecoder().wrapAndApplyHeader(message, 0, new MessageHeaderDecoder()))
                .map(in -> (in.accepted() == Bool.TRUE ? "yes: " : "no: ") + in.text())
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    /** Returns the alarms in a form such as {@code HOLD X}. */
    public static List<String> alarms(Rig rig) {
        return rig.published().of(AlarmDecoder.TEMPLATE_ID).stream()
                .map(message -> new AlarmDecoder().wrapAndApplyHeader(message, 0, new MessageHeaderDecoder()))
                .map(in -> in.kind() + " " + in.subject())
                .toList();
    }

    /** Returns the texts of the alarms of a kind. */
    public static List<String> alarmTexts(Rig rig, AlarmKind kind) {
        return rig.published().of(AlarmDecoder.TEMPLATE_ID).stream()
                .map(message -> new AlarmDecoder().wrapAndApplyHeader(message, 0, new MessageHeaderDecoder()))
                .filter(in -> in.kind() == kind)
                .map(AlarmDecoder::text)
                .toList();
    }

    /** Returns the engine's state without the counts of inputs, outputs and refusals, which any input moves. */
    public static byte[] state(Rig rig) {
        byte[] snapshot = rig.engine().snapshot();
        StateReader in = new StateReader(snapshot);
        StateWriter counts = new StateWriter();
        // The format, the clock's two times, the two versions, the run and the four counts.
        IntStream.range(0, 10).forEach(field -> counts.integer(in.integer()));
        return Arrays.copyOfRange(snapshot, counts.toBytes().length, snapshot.length);
    }
}
