package io.levelwire.engine.machine;

import io.levelwire.engine.equity.EquityIndex;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.output.NameList;
import io.levelwire.engine.refdata.Listing;
import java.util.function.Consumer;

/**
 * Finds the listings of a load that move a constituent from a country with a withholding rate to one without. An index of
 * the first release may have its rate under USA, which an instruments file now gives as US.
 */
final class LostWithholding {
    private static final int SYMBOLS_NAMED = 15;

    private final IndexRegistry indices;
    private final NameList symbols = new NameList(SYMBOLS_NAMED);

    LostWithholding(IndexRegistry indices) {
        this.indices = indices;
    }

    void note(Listing old, Listing given) {
        if (!old.country().isEmpty()
                && !old.country().equals(given.country())
                && indices.all().anyMatch(index -> losesRate(index, old, given))) {
            symbols.add(given.symbol());
        }
    }

    void warn(Consumer<String> warnings) {
        if (symbols.count() > 0) {
            warnings.accept(
                    "the new country of " + symbols + " has no withholding rate where the old one had: if only its"
                            + " spelling has changed, load the whole folder");
        }
    }

    private static boolean losesRate(Index index, Listing old, Listing given) {
        return index.dueDay() != null
                && index instanceof EquityIndex equity
                && index.definition() instanceof EquityDefinition definition
                && definition.dividends().hasRateFor(old.country())
                && !definition.dividends().hasRateFor(given.country())
                && equity.holds(given.symbol());
    }
}
