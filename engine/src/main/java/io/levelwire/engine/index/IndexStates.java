package io.levelwire.engine.index;

import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.util.Objects;

/** An index's state as bytes, for a snapshot and for a launch. */
public final class IndexStates {
    private IndexStates() {}

    /** Returns what another engine needs to go on from an index's latest close. */
    public static byte[] launchState(Index index) {
        StateWriter out = new StateWriter();
        index.saveState(
                out.date(Objects.requireNonNull(index.dueDay)).optional(index.lastClose, close -> close.save(out)));
        return out.toBytes();
    }

    /** Gives an index that has prepared no day another engine's {@link #launchState}. */
    public static void restoreLaunchState(Index index, byte[] state) {
        StateReader in = new StateReader(state);
        index.dueDay = InputFields.date(in.date());
        index.lastClose = in.optional(() -> OfficialClose.restore(in));
        index.restoreState(in);
    }

    static void save(Index index, StateWriter out) {
        out.integer(index.definedBy)
                .optional(index.dueDay, out::date)
                .optional(index.preparedDay, out::date)
                .optional(index.lastClose, close -> close.save(out));
        index.publisher.save(out);
        index.saveState(out);
    }

    static void restore(Index index, StateReader in) {
        index.definedBy = in.integer();
        index.dueDay = in.optional(in::date);
        index.preparedDay = in.optional(in::date);
        index.lastClose = in.optional(() -> OfficialClose.restore(in));
        index.publisher.restore(in);
        index.restoreState(in);
    }
}
