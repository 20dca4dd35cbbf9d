package io.levelwire.engine.machine;

import io.levelwire.engine.control.CorrectionPlanner;
import io.levelwire.engine.control.CorrectionSteps;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.index.SlicedRebuild;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import org.jspecify.annotations.Nullable;

/** A correction that is checked, and then applied, a slice at a time. Nothing is applied until all has been checked. */
final class SlicedCorrection implements SlicedCommand {
    private final OperatorCommand command;
    private final long input;
    private final CorrectionSteps steps;

    SlicedCorrection(OperatorCommand command, long input, CorrectionPlanner corrections) {
        this.command = command;
        this.input = input;
        steps = corrections.steps(command.inputs(), input);
    }

    @Override
    public OperatorCommand command() {
        return command;
    }

    @Override
    public long limitNs() {
        return EngineClock.NEVER;
    }

    @Override
    public @Nullable CommandAnswer advance() {
        try {
            if (!steps.check(SlicedRebuild.SLICE_WORK)) {
                return null;
            }
        } catch (RefusalException refused) {
            return new CommandAnswer(false, -1, refused.text());
        }
        return command.dryRun() || steps.apply(SlicedRebuild.SLICE_WORK)
                ? CommandAnswer.accepted(steps.summary())
                : null;
    }

    @Override
    public void save(StateWriter out) {
        steps.save(out.integer(input));
    }

    static SlicedCorrection restore(OperatorCommand command, StateReader in, CorrectionPlanner corrections) {
        SlicedCorrection sliced = new SlicedCorrection(command, in.integer(), corrections);
        sliced.steps.restore(in);
        return sliced;
    }
}
