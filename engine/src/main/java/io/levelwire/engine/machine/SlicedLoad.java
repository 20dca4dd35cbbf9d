package io.levelwire.engine.machine;

import io.levelwire.engine.control.CommandPlan;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A load that is checked, and then applied, a slice at a time. Nothing is applied until all has been checked.
 *
 * <p>Its owner completes it before any input or time that could outdate a check or read half of it. So a snapshot needs
 * only the inputs and two counts: checking them again gives the effects that are left.
 */
final class SlicedLoad {
    /** A slice ends with the input that takes it to this size. Journals depend on it. */
    private static final int SLICE_BYTES = 16 * 1024;

    private final OperatorCommand command;
    private final List<byte[]> inputs;
    private final ReferenceDataLoad load;
    private final IndexRegistry indices;
    private int checked;
    private int applied;
    private boolean rebuilds;

    /** Null until all has been checked. */
    private @Nullable String summary;

    SlicedLoad(OperatorCommand command, ReferenceDataLoad load, IndexRegistry indices) {
        this.command = command;
        this.load = load;
        this.indices = indices;
        inputs = command.inputs();
    }

    OperatorCommand command() {
        return command;
    }

    /** Returns the time from which a check no longer holds. */
    long limitNs() {
        return load.effects().limitNs();
    }

    /** Does the next slice, and returns the outcome if that was the last. */
    @Nullable
    CommandAnswer advance() {
        if (summary != null) {
            return applySlice() ? CommandAnswer.accepted(summary) : null;
        }
        CommandPlan plan;
        try {
            if (checked < inputs.size()) {
                checkUpTo(sliceEnd(checked));
                return null;
            }
            plan = load.conclude();
            summary = plan.summary();
            rebuilds = load.changesIntradayState();
        } catch (RefusalException refused) {
            return new CommandAnswer(false, load.item(), refused.text());
        }
        if (!command.dryRun() && load.hasLaunches()) {
            // Until its past is in place, no tick or snapshot may see such an index.
            plan.effect().run();
        }
        return command.dryRun() || load.hasLaunches() ? CommandAnswer.accepted(plan.summary()) : null;
    }

    private void checkUpTo(int end) {
        for (; checked < end; checked++) {
            load.check(checked, inputs.get(checked));
        }
    }

    /** Tells whether it is complete. */
    private boolean applySlice() {
        int others = indices.count();
        applied = sliceEnd(applied);
        boolean divisible = load.effects().applyUpTo(applied);
        if (divisible && applied < inputs.size() && !needsBuilding(others)) {
            return false;
        }
        load.effects().applyAll();
        if (rebuilds || needsBuilding(others)) {
            indices.rebuild();
        }
        return true;
    }

    /** Before its base close an index reads no tick, except that a futures index may average them. */
    private boolean needsBuilding(int others) {
        return indices.preparedAfter(others)
                .anyMatch(index -> index.lastClose() != null || index.definition() instanceof FuturesDefinition);
    }

    private int sliceEnd(int from) {
        int end = from;
        for (int bytes = 0; end < inputs.size() && bytes < SLICE_BYTES; end++) {
            bytes += Integer.BYTES + inputs.get(end).length;
        }
        return end;
    }

    void save(StateWriter out) {
        out.input(command).integer(checked).integer(applied).flag(rebuilds).optional(summary, out::text);
    }

    static SlicedLoad restore(StateReader in, ReferenceDataLoad load, IndexRegistry indices) {
        SlicedLoad sliced = new SlicedLoad(OperatorCommand.decode(in.message()), load, indices);
        sliced.checkUpTo(in.small());
        sliced.applied = in.small();
        sliced.rebuilds = in.flag();
        sliced.summary = in.optional(in::text);
        if (sliced.summary != null) {
            load.conclude();
            load.effects().dropUpTo(sliced.applied);
        }
        return sliced;
    }
}
