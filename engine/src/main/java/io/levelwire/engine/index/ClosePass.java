package io.levelwire.engine.index;

import io.levelwire.engine.state.StateWriter;
import java.time.LocalDate;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Visits the indices that await their official close, in the order of definition, and closes those that are ready. */
final class ClosePass implements SessionStep {
    /** To find that a price is missing takes about as long as one constituent's close, and as long again for so many. */
    private static final int CONSTITUENTS_PER_CHECK = 64;

    private final IndexRegistry registry;
    private final @Nullable TradingSession only;
    private int next;

    /** Creates a pass from an ordinal on, over one session's indices or for null over all. */
    ClosePass(IndexRegistry registry, @Nullable TradingSession only, int next) {
        this.registry = registry;
        this.only = only;
        this.next = next;
    }

    @Override
    public Kind kind() {
        return Kind.CLOSE_PASS;
    }

    @Override
    public @Nullable TradingSession session() {
        return only;
    }

    @Override
    public int advance() {
        int ordinal = registry.awaitingClose.nextSetBit(next);
        if (ordinal < 0) {
            return DONE;
        }
        next = ordinal + 1;
        IndexRegistry.Entry entry = registry.entry(ordinal);
        if (only != null && entry.session() != only) {
            return 0;
        }
        Index index = entry.index();
        LocalDate dueDay = index.dueDay;
        if (entry.session().publishReadyCloses(index)) {
            registry.awaitingClose.clear(ordinal);
        }
        return Objects.equals(dueDay, index.dueDay) ? 1 + index.work() / CONSTITUENTS_PER_CHECK : index.work();
    }

    @Override
    public void save(StateWriter out) {
        out.integer(next);
    }
}
