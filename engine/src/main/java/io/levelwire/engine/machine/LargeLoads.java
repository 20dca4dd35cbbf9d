package io.levelwire.engine.machine;

import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.control.CommandPieces;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.control.PieceStore;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.IndexRegistry;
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
 * Answers the commands that bring in a large load, and takes a committed one through its {@link SlicedLoad slices}.
 *
 * <p>A commit is acknowledged twice: at once as under way, and with the same request when its outcome is known.
 */
final class LargeLoads {
    private static final int OUTCOMES_KEPT = 4;
    private static final long DAY_NS = TimeUnit.DAYS.toNanos(1);
    private static final CommandAnswer UNDER_WAY =
            new CommandAnswer(true, CommandPieces.UNDER_WAY, "the load is under way");

    private final EngineContext context;
    private final IndexRegistry indices;
    private final BasketSchedule baskets;
    private final Supplier<ReferenceDataLoad> checks;
    private final PieceStore pieces;
    private final EngineTimer deadline;

    /** Those of the latest loads by the name of their transfer, oldest first. */
    private final Map<String, CommandAnswer> outcomes = new LinkedHashMap<>();

    private @Nullable SlicedLoad current;

    LargeLoads(
            EngineContext context, IndexRegistry indices, BasketSchedule baskets, Supplier<ReferenceDataLoad> checks) {
        this.context = context;
        this.indices = indices;
        this.baskets = baskets;
        this.checks = checks;
        pieces = new PieceStore(context.clock());
        deadline = context.clock().timer(EngineTimer.Rank.AGEING, -20, 0, this::finish);
    }

    boolean hasPending() {
        return current != null;
    }

    /**
     * Takes any command first, and completes a load that it could affect.
     *
     * @return the command that is left to obey, with its inputs if they came in pieces; or null if it has been answered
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
            OperatorCommand whole = pieces.take(command);
            if (whole.kind() != CommandKind.LOAD) {
                return whole;
            }
            begin(whole);
            return null;
        } catch (RefusalException refused) {
            context.outputs().acknowledge(command.request(), false, -1, refused.text());
            throw refused;
        }
    }

    /** Does the next slice. */
    void advance() {
        SlicedLoad load = requireNonNull(current);
        CommandAnswer outcome = load.advance();
        if (outcome == null) {
            context.clock().set(deadline, Math.min(deadline.dueNs(), load.limitNs() - 1));
            return;
        }
        current = null;
        context.clock().set(deadline, EngineClock.NEVER);
        outcomes.put(PieceStore.nameOf(load.command()), outcome);
        if (outcomes.size() > OUTCOMES_KEPT) {
            outcomes.remove(outcomes.keySet().iterator().next());
        }
        outcome.send(context.outputs(), load.command().request());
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

    private static boolean isIndependent(CommandKind kind) {
        return switch (kind) {
            case STATUS, SNAPSHOT, RESET_SOURCE, HOLD, RELEASE, OVERRIDE, CLEAR, BUST, HALT, RESUME -> true;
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
        if (current != null && PieceStore.nameOf(current.command()).equals(transfer)) {
            return UNDER_WAY;
        }
        CommandAnswer outcome = outcomes.get(transfer);
        require(outcome != null, "the outcome of this load is not known: load it again");
        return requireNonNull(outcome);
    }

    /** The checks read each index's day and today's date, so they hold until one of those changes. */
    private void begin(OperatorCommand whole) {
        indices.sessionWork().finish();
        current = new SlicedLoad(whole, checks.get(), indices);
        long midnightNs = (context.clock().nowNs() / DAY_NS + 1) * DAY_NS;
        context.clock()
                .set(
                        deadline,
                        Math.max(context.clock().nowNs(), Math.min(midnightNs, indices.nextSessionEventNs()) - 1));
        UNDER_WAY.send(context.outputs(), whole.request());
    }

    private boolean isEnabled() {
        return context.outputs().version().has(RuleChange.LOADS_IN_PIECES);
    }

    void save(StateWriter out) {
        if (isEnabled()) {
            pieces.save(out);
            out.each(outcomes.entrySet(), outcome -> outcome.getValue().save(out.text(outcome.getKey())));
            out.integer(deadline.dueNs()).optional(current, load -> load.save(out));
        }
    }

    void restore(StateReader in) {
        if (isEnabled()) {
            pieces.restore(in);
            in.each(() -> outcomes.put(in.text(), CommandAnswer.restore(in)));
            context.clock().set(deadline, in.integer());
            current = in.optional(() -> SlicedLoad.restore(in, checks.get(), indices));
        }
    }
}
