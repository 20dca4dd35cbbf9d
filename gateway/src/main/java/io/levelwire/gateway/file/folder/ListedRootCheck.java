package io.levelwire.gateway.file.folder;

import io.levelwire.engine.futures.CommodityLeg;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import java.time.YearMonth;

/** Reports a futures root that has neither an expiry rule nor a listed contract, as a mistyped one has. */
final class ListedRootCheck {
    private ListedRootCheck() {}

    static void run(IndexFolder folder, ProblemReport problems) {
        folder.all(FuturesDefinition.class)
                .forEach(index -> index.value().legs().stream()
                        .map(CommodityLeg::chain)
                        .filter(chain -> chain.isListed()
                                && folder.values(Listing.class)
                                        .noneMatch(listing ->
                                                listing.lastTrade() != null && chain.names(listing.symbol())))
                        .forEach(chain -> problems.error(
                                index.location() + ": the last trading days of " + SafeText.quoted(chain.root())
                                        + " are not known; give each contract's last_trade in instruments.csv, as for "
                                        + SafeText.of(chain.symbol(
                                                chain.after(YearMonth.from(
                                                        index.value().terms().baseDate())),
                                                4))
                                        + ", or add expiry")));
    }
}
