package io.levelwire.gateway.tool.review;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.sbe.ConstituentsDecoder;
import io.levelwire.codecs.sbe.Side;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.SymbolChanges;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.load.HistoryCalculation;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The constituents of a folder's indices on a date: those in each index's latest close up to that date, as the engine
 * calculates them after every action. An index that has no close yet has those of its latest earlier composition,
 * without weights.
 */
final class CurrentConstituents implements LevelListener {
    /** One constituent, with its weight and index shares if they are known. */
    record Constituent(
            @Nullable BigDecimal weight, @Nullable BigDecimal indexShares) {}

    private final IndexFolder folder;
    private final LocalDate date;
    private final Map<String, Map<String, Constituent>> byIndex = new HashMap<>();
    private final Map<String, LocalDate> closeDates = new HashMap<>();

    CurrentConstituents(IndexFolder folder, LocalDate date, ProblemReport problems) {
        this.folder = folder;
        this.date = date;
        if (folder.all(Composition.class).findAny().isPresent()) {
            try (Timeline timeline = folder.timeline(false, problems)) {
                problems.stopOnErrors();
                // Refusals are ignored: an index without a composition is refused, and the review is to supply that
                // composition.
                new HistoryCalculation(folder, timeline, new ProblemReport(line -> {}), this).run(null, () -> true);
            }
        }
    }

    /** Returns an index's constituents, under their symbols of the review's date. */
    Map<String, Constituent> of(EquityDefinition index) {
        SymbolChanges changes = SymbolChanges.of(folder, index.basket());
        Map<String, Constituent> present = new TreeMap<>();
        LocalDate closed = closeDates.get(index.terms().id());
        if (closed != null) {
            requireNonNull(byIndex.get(index.terms().id()))
                    .forEach((symbol, constituent) -> present.put(changes.on(date, symbol, closed), constituent));
        } else {
            folder.values(Composition.class)
                    .filter(composition -> composition.basket().equals(index.basket())
                            && composition.date().isBefore(date))
                    .max(Comparator.comparing(Composition::date))
                    .ifPresent(latest -> latest.constituents()
                            .forEach(constituent -> present.put(
                                    changes.on(date, constituent.symbol(), latest.asOf()),
                                    new Constituent(null, null))));
        }
        return present;
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {}

    @Override
    public void onConstituents(IndexLevel index, ConstituentsDecoder basket) {
        LocalDate day = LocalDate.ofEpochDay(basket.date());
        if (basket.side() == Side.CLOSING && !day.isAfter(date)) {
            Map<String, Constituent> constituents = byIndex.computeIfAbsent(index.id(), id -> new TreeMap<>());
            if (!day.equals(closeDates.put(index.id(), day))) {
                constituents.clear();
            }
            basket.members()
                    .forEach(constituent -> constituents.put(
                            constituent.symbol(),
                            new Constituent(
                                    Decimals.get(constituent.weight()), Decimals.get(constituent.indexShares()))));
        }
    }
}
