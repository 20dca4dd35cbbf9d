package io.levelwire.gateway.load;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.futures.CommodityLeg;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.definition.IndicesFile;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Warns of a futures index's first close that is flagged stale, which only an old supply can cause. */
final class StaleSupplyWarning {
    private final IndicesFile definitions;
    private final ProblemReport problems;
    private final Map<String, String> suppliesById = new HashMap<>();

    StaleSupplyWarning(IndicesFile definitions, ProblemReport problems) {
        this.problems = problems;
        definitions
                .of(FuturesDefinition.class)
                .forEach(index -> suppliesById.put(
                        index.terms().id(),
                        index.legs().stream()
                                .map(CommodityLeg::supply)
                                .filter(supply -> !supply.isEmpty())
                                .collect(Collectors.joining(" and "))));
        this.definitions = definitions;
    }

    void onClose(IndexLevel index, IndexCloseDecoder close) {
        String supplies = (index.flags() & Flags.STALE) == 0 || close.status() != Status.CLOSE
                ? null
                : suppliesById.remove(index.id());
        if (supplies != null) {
            problems.warning(definitions.index(index.id()).location() + ": " + SafeText.of(index.id())
                    + " is weighted by a stale supply from " + LocalDate.ofEpochDay(close.date()) + "; give closes of "
                    + SafeText.of(supplies) + " in the month before each of reweight_months");
        }
    }
}
