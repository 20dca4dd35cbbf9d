package io.levelwire.engine.index;

import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.pricing.LiveLevel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds a session's next intraday state beside the one that takes its ticks. Nothing shows until the {@link #swap}. */
final class SessionRebuild {
    /** To enter so many prices in the flat arrays, or to move so many sums, takes about as long as to build one constituent. */
    private static final int CELLS_PER_CONSTITUENT = 4;

    private final TradingSession session;
    private final IntradayState running;
    private final IntradayState fresh;
    private final List<@Nullable LiveLevel> levels = new ArrayList<>();
    private int primed;

    SessionRebuild(TradingSession session) {
        this.session = session;
        running = session.intraday();
        fresh = session.newIntradayState(running.day());
    }

    /** Does the next step and returns its work, or {@link SessionStep#DONE}. */
    int advance() {
        if (levels.size() < session.indices.size()) {
            Index index = session.indices.get(levels.size());
            levels.add(IndexLifecycle.build(index, fresh));
            return index.work();
        }
        if (!fresh.isSealed()) {
            return 1 + fresh.sealNext() / CELLS_PER_CONSTITUENT;
        }
        return primed < fresh.constituentPriceCount()
                ? 1 + fresh.prime(primed++, running) / CELLS_PER_CONSTITUENT
                : SessionStep.DONE;
    }

    /** Puts the new state in the place of the running one, with the prices as they are now. */
    void swap() {
        session.replaceIntradayState(fresh, () -> {
            for (int i = 0; i < levels.size(); i++) {
                IndexLifecycle.follow(session.indices.get(i), fresh, levels.get(i));
            }
        });
    }
}
