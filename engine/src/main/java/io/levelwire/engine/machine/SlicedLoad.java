package io.levelwire.engine.machine;

import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A load that is checked, and then applied, a slice at a time. Nothing is applied until all has been checked.
 *
 * <p>Its owner completes it before any input or time that could outdate a check or read half of it. So a snapshot needs
 * only the inputs, two counts and which closes were new: checking them again gives the effects that are left.
 */
final class SlicedLoad implements SlicedCommand {
    /** A slice ends with the input that takes it to this size. Journals depend on it. */
    private static final int SLICE_BYTES = 16 * 1024;

    private final OperatorCommand command;
    private final List<byte[]> inputs;
    private final ReferenceDataLoad load;

    private int checked;
    private int applied;

    // What the checks found. Half applied, the load would no longer show them.
    private boolean hasLateActions;
    private boolean hasLaunches;

    /** Null until all has been checked. */
    private @Nullable String summary;

    SlicedLoad(OperatorCommand command, ReferenceDataLoad load) {
        this.command = command;
        this.load = load;

        inputs = command.inputs();
    }

    @Override
    public OperatorCommand command() {
        return command;
    }

    @Override
    public long limitNs() {
        return load.effects().limitNs();
    }

    @Override
    public @Nullable CommandAnswer advance() {
        if (summary != null) {
            return applySlice() ? CommandAnswer.accepted(summary) : null;
        }

        try {
            if (checked < inputs.size()) {
                checkUpTo(sliceEnd(checked));
                return null;
            }
            summary = load.conclude();
        } catch (RefusalException refused) {
            return new CommandAnswer(false, load.item(), refused.text());
        }
        if (command.dryRun()) {
            return CommandAnswer.accepted(summary);
        }
        if (!load.isDivisible()) {
            load.applyAtOnce();
            return CommandAnswer.accepted(summary);
        }
        hasLateActions = load.hasLateActions();
        hasLaunches = load.hasLaunches();
        load.prepareSlices(hasLaunches, inputs.size());
        return null;
    }

    private void checkUpTo(int end) {
        for (; checked < end; checked++) {
            load.check(checked, inputs.get(checked));
        }
    }

    /** Tells whether it is complete. */
    private boolean applySlice() {
        applied = sliceEnd(applied);
        if (load.effects().applyUpTo(applied) && applied < places()) {
            return false;
        }
        load.effects().applyAll();
        load.beginRebuild(hasLateActions);
        return true;
    }

    /** Launches are applied in a second pass over the inputs. */
    private int places() {
        return hasLaunches ? 2 * inputs.size() : inputs.size();
    }

    private int sliceEnd(int from) {
        int end = from;
        for (int bytes = 0; end < places() && bytes < SLICE_BYTES; end++) {
            bytes += Integer.BYTES + inputs.get(end % inputs.size()).length;
        }
        return end;
    }

    @Override
    public void save(StateWriter out) {
        out.optional(summary, text -> load.saveVerdicts(out.text(text)))
                .integer(checked)
                .integer(applied)
                .flag(hasLateActions)
                .flag(hasLaunches);
    }

    static SlicedLoad restore(OperatorCommand command, StateReader in, ReferenceDataLoad load) {
        SlicedLoad sliced = new SlicedLoad(command, load);
        sliced.summary = in.optional(in::text);
        if (sliced.summary != null) {
            load.restoreVerdicts(in);
        }
        sliced.checkUpTo(in.small());
        sliced.applied = in.small();
        sliced.hasLateActions = in.flag();
        sliced.hasLaunches = in.flag();
        if (sliced.summary != null) {
            load.prepareSlices(sliced.hasLaunches, sliced.inputs.size());
            load.effects().dropUpTo(sliced.applied);
        }
        return sliced;
    }
}
