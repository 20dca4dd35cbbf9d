package io.levelwire.engine.machine;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.control.CommandPieces;
import io.levelwire.engine.control.CorrectionPlanner;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.control.PieceStore;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.index.SlicedRebuild;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import io.levelwire.engine.version.RuleChange;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers the commands that bring in a large load or correction, and takes a committed one through its {@link SlicedCommand slices} and the {@link SlicedRebuild} that may follow.
 *
 * <p>A commit is acknowledged twice: at once as under way, and with the same request when its outcome is known. So is any other command that begins such a rebuild.
 */
final class LargeLoads {
    private static final int OUTCOMES_KEPT = 4;
    private static final long DAY_NS = TimeUnit.DAYS.toNanos(1);
    private static final CommandAnswer UNDER_WAY = new CommandAnswer(true, CommandPieces.UNDER_WAY, "it is under way");

    /** The outcome of a command, which goes out once the rebuild that it began is complete. */
    private record Outcome(String transfer, long request, CommandAnswer answer) {}

    private final EngineContext context;
    private final IndexRegistry indices;
    private final BasketSchedule baskets;
    private final Supplier<ReferenceDataLoad> checks;
    private final CorrectionPlanner corrections;
    private final PieceStore pieces;
    private final EngineTimer deadline;

    /** Those of the latest loads by the name of their transfer, oldest first. */
    private final Map<String, CommandAnswer> outcomes = new LinkedHashMap<>();

    private @Nullable SlicedCommand current;
    private @Nullable Outcome awaited;

    LargeLoads(
            EngineContext context,
            IndexRegistry indices,
            BasketSchedule baskets,
            CorrectionPlanner corrections,
            Supplier<ReferenceDataLoad> checks) {
        this.corrections = corrections;
        this.context = context;
        this.indices = indices;
        this.baskets = baskets;
        this.checks = checks;
        pieces = new PieceStore(context.clock());
        deadline = context.clock().timer(EngineTimer.Rank.AGEING, -20, 0, this::finish);
    }

    boolean hasPending() {
        return current != null || awaited != null;
    }

    /** Tells whether a command that came in one message is to build the days in progress anew in slices. */
    boolean rebuildsInSlices() {
        return isEnabled() && indices.isLarge();
    }

    /** Acknowledges a command that came in one message, and has been obeyed. */
    void acknowledge(OperatorCommand command, String summary) {
        if (hasPending() || !indices.slicedRebuild().hasPending()) {
            CommandAnswer.accepted(summary).send(context.outputs(), command.request());
            return;
        }
        awaited = new Outcome(
                PieceStore.nameOf(CommandPieces.transferOf(command), command.sender()),
                command.request(),
                CommandAnswer.accepted(summary));
        setDeadline();
        finishBefore(EngineClock.NEVER);
        context.outputs().acknowledge(command.request(), true, CommandPieces.UNDER_WAY, summary);
    }

    /**
     * Takes any command first, and completes a load that it could affect.
     *
     * @return the command if it is left to obey, or null if it has been answered
     */
    @Nullable
    OperatorCommand admit(OperatorCommand command, boolean feedTime) {
        if (!isEnabled()) {
            InputFields.known(CommandPieces.isTransport(command.kind()) ? CommandKind.SBE_UNKNOWN : command.kind());
            return command;
        }
        try {
            if (CommandPieces.isTransport(command.kind()) || CommandPieces.isProbe(command)) {
                answer(command, feedTime).send(context.outputs(), command.request());
                return null;
            }
            if (!isIndependent(command.kind())) {
                finish();
            }
            if (!CommandPieces.isCommit(command)) {
                return command;
            }
            begin(pieces.take(command));
            return null;
        } catch (RefusalException refused) {
            context.outputs().acknowledge(command.request(), false, -1, refused.text());
            throw refused;
        }
    }

    /** Does the next slice. */
    void advance() {
        SlicedCommand sliced = current;
        if (sliced == null) {
            indices.slicedRebuild().advance();
        } else {
            CommandAnswer answer = sliced.advance();
            finishBefore(sliced.limitNs());
            if (answer == null) {
                return;
            }
            awaited = new Outcome(
                    PieceStore.nameOf(sliced.command()), sliced.command().request(), answer);
            current = null;
        }
        if (!indices.slicedRebuild().hasPending()) {
            conclude(requireNonNull(awaited));
        }
    }

    private void conclude(Outcome outcome) {
        awaited = null;
        context.clock().set(deadline, EngineClock.NEVER);
        outcomes.put(outcome.transfer(), outcome.answer());
        if (outcomes.size() > OUTCOMES_KEPT) {
            outcomes.remove(outcomes.keySet().iterator().next());
        }
        outcome.answer().send(context.outputs(), outcome.request());
        indices.publishReadyCloses();
    }

    /** Does all that is left. */
    void finish() {
        if (hasPending()) {
            indices.pendingLevels().publishAll();
            indices.sessionWork().finish();
            while (hasPending()) {
                advance();
            }
        }
    }

    private boolean isIndependent(CommandKind kind) {
        return switch (kind) {
            case STATUS, SNAPSHOT, RESET_SOURCE, HOLD, RELEASE, CLEAR, BUST, HALT, RESUME -> true;
            // Its answer reads the indices' shares beside their levels.
            case OVERRIDE -> !indices.slicedRebuild().isAheadOfLevels();
            default -> false;
        };
    }

    private CommandAnswer answer(OperatorCommand command, boolean feedTime) {
        return switch (command.kind()) {
            case COMPARE ->
                CommandAnswer.accepted(
                        new InputDigests().compare(command.inputs(), context.instruments(), indices, baskets));
            case PIECE -> {
                pieces.add(command, feedTime);
                yield CommandAnswer.accepted("");
            }
            case PROGRESS -> progress(PieceStore.nameOf(command));
            default ->
                new CommandAnswer(
                        true,
                        hasPending() || indices.sessionWork().hasPending() ? CommandPieces.UNDER_WAY : -1,
                        CommandPieces.TAKES_PIECES);
        };
    }

    private CommandAnswer progress(String transfer) {
        if ((current != null && PieceStore.nameOf(current.command()).equals(transfer))
                || (awaited != null && awaited.transfer().equals(transfer))) {
            return UNDER_WAY;
        }
        // This is no refusal: a partition that was done at once is asked along with those that were not.
        return outcomes.getOrDefault(
                transfer, new CommandAnswer(false, -1, "the outcome of this command is not known: give it again"));
    }

    private void begin(OperatorCommand whole) {
        indices.sessionWork().finish();
        current = whole.kind() == CommandKind.LOAD
                ? new SlicedLoad(whole, checks.get())
                : new SlicedCorrection(whole, context.outputs().input(), corrections);
        setDeadline();
        UNDER_WAY.send(context.outputs(), whole.request());
    }

    /** The checks read each index's day and today's date, so they hold until one of those changes. */
    private void setDeadline() {
        long midnightNs = (context.clock().nowNs() / DAY_NS + 1) * DAY_NS;
        context.clock()
                .set(
                        deadline,
                        Math.max(
                                context.clock().nowNs(),
                                Math.min(midnightNs, indices.sessions().nextSessionEventNs()) - 1));
    }

    /** A new index may have brought new hours, whose day must not start or close in the middle of a rebuild. */
    private void finishBefore(long limitNs) {
        SlicedRebuild rebuild = indices.slicedRebuild();
        long eventNs = rebuild.hasPending() || rebuild.isAheadOfLevels()
                ? indices.sessions().nextSessionEventNs()
                : EngineClock.NEVER;
        context.clock().set(deadline, Math.min(deadline.dueNs(), Math.min(limitNs, eventNs) - 1));
    }

    private boolean isEnabled() {
        return context.outputs().version().has(RuleChange.LOADS_IN_PIECES);
    }

    void save(StateWriter out) {
        if (isEnabled()) {
            pieces.save(out);
            out.each(outcomes.entrySet(), outcome -> outcome.getValue().save(out.text(outcome.getKey())));
            out.integer(deadline.dueNs())
                    .optional(
                            awaited,
                            outcome -> outcome.answer()
                                    .save(out.text(outcome.transfer()).integer(outcome.request())));
            indices.slicedRebuild().save(out);
            out.optional(current, sliced -> sliced.save(out.input(sliced.command())));
        }
    }

    void restore(StateReader in) {
        if (isEnabled()) {
            pieces.restore(in);
            in.each(() -> outcomes.put(in.text(), CommandAnswer.restore(in)));
            context.clock().set(deadline, in.integer());
            awaited = in.optional(() -> new Outcome(in.text(), in.integer(), CommandAnswer.restore(in)));
            indices.slicedRebuild().restore(in);
            current = in.optional(() -> {
                OperatorCommand command = OperatorCommand.decode(in.message());
                return command.kind() == CommandKind.LOAD
                        ? SlicedLoad.restore(command, in, checks.get())
                        : SlicedCorrection.restore(command, in, corrections);
            });
        }
    }
}
