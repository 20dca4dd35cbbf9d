package io.levelwire.engine.control;

import io.levelwire.engine.control.CorrectionChanges.CorrectedIndex;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.state.StateWriter;
import java.util.List;
import java.util.zip.CRC32C;

/** The checksum of the state that a correction is for: every index's day, then the state of each that it changes. */
final class CorrectionBasis {
    private final CRC32C checksum = new CRC32C();

    /** Adds the steps that work it out. */
    CorrectionBasis(CorrectionPlanner engine, List<CorrectedIndex> changed, StepQueue steps) {
        add(new StateWriter()
                .integer(engine.context.outputs().run())
                .integer(engine.applied.size())
                .integer(engine.baskets.serial()));
        steps.repeat(engine.indices::count, ordinal -> {
            Index index = engine.indices.at(ordinal);
            add(new StateWriter().integer(index.key()).text(index.dayPosition()));
            return 1;
        });
        steps.forEach(changed, corrected -> {
            Index index = engine.indices.get(corrected.index());
            StateWriter out = new StateWriter();
            add(out.optional(index, known -> out.bytes(known.correctableState())));
            return index == null ? 1 : index.work();
        });
    }

    /** Returns it, once those steps are done. */
    long value() {
        return checksum.getValue();
    }

    private void add(StateWriter part) {
        checksum.update(part.toBytes());
    }
}
