package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.basket.Portfolio;
import java.util.ArrayList;
import java.util.List;

/** A composition that takes new share counts and free floats, and offsets them by cap factors so that no weight moves. */
final class ShareUpdate {
    private ShareUpdate() {}

    /** Returns the updated holdings with the index shares of those held, and with what is waiting for them. */
    static Portfolio of(Portfolio updated, Portfolio held) {
        List<Holding> holdings = new ArrayList<>();
        for (Holding holding : updated) {
            Holding old = held.get(holding.symbol());
            if (old != null) {
                keepIndexShares(holding, old);
            }
            holdings.add(holding);
        }
        // A spun-off company that does not qualify leaves when its days are up, and not before.
        held.stream()
                .filter(old -> old.pendingRemoval != null && updated.get(old.symbol()) == null)
                .forEach(holdings::add);
        return new Portfolio(false, holdings);
    }

    private static void keepIndexShares(Holding holding, Holding old) {
        holding.parent = old.parent;
        holding.pendingRemoval = old.pendingRemoval;
        Holding.PendingShares waiting = old.pendingShares;
        if (waiting != null && !waiting.keepsWeight()) {
            // It is a ratio to the present count, which therefore stays until then.
            holding.pendingShares = waiting;
            holding.shares = old.shares;
        }
        holding.capFactor = over(old.indexShares(), times(holding.shares, holding.freeFloat));
    }
}
