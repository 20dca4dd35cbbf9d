package io.levelwire.gateway.tool.report;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.sbe.DivisorChangeDecoder;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.LeverageDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.equity.EquityIndex;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.NewFile;
import io.levelwire.gateway.load.HistoryCalculation;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** Follows the calculation of a folder's history, and then writes it up as one web page that needs no other file. */
public final class HtmlReport implements LevelListener {
    private static final int MAX_VERDICTS = 5;

    private final IndicesFile definitions;
    private final LocalDate lastDate;
    private final List<Path> publishedFiles;
    private final int total;

    /** The indices that the page may show. Nothing is kept of the others, so memory follows the page. */
    private final List<IndexHistory> indices = new ArrayList<>();

    /** Those and their underlyings, by canonical id. */
    private final Map<String, IndexHistory> histories = new HashMap<>();

    private @Nullable HistoryCalculation calculation;

    /**
     * Prepares a report, and reads the published levels.
     *
     * @param chosen the ids of the indices to report; empty for all
     * @param published null for the folder's own {@code published.csv}, if it has one
     */
    public HtmlReport(
            IndexFolder folder,
            LocalDate lastDate,
            List<String> chosen,
            @Nullable Path published,
            ProblemReport problems) {
        definitions = folder.definitions();
        this.lastDate = lastDate;
        publishedFiles = published == null ? folder.files("published") : List.of(published);
        List<IndexDefinition> reported = chosen.isEmpty()
                ? definitions.of(IndexDefinition.class).toList()
                : chosen.stream()
                        .map(id -> definitions.index(id).value())
                        .distinct()
                        .toList();
        total = reported.size();
        Map<String, NavigableMap<LocalDate, BigDecimal>> levels = PublishedLevels.read(
                publishedFiles,
                definitions,
                reported.stream().map(index -> index.terms().id()).toList(),
                problems);
        for (IndexDefinition index : reported) {
            NavigableMap<LocalDate, BigDecimal> own = levels.get(index.terms().id());
            if (own != null || indices.size() < ReportPage.MAX_LISTED) {
                IndexHistory history = new IndexHistory(
                        index,
                        own == null
                                ? null
                                : new LevelComparison(
                                        own, index.terms().precision().rounding()));
                indices.add(history);
                histories.put(Symbols.canonical(history.id()), history);
            }
        }
        for (IndexHistory index : indices) {
            if (index.definition instanceof DerivedDefinition derived) {
                histories.computeIfAbsent(
                        Symbols.canonical(derived.underlying()),
                        id -> new IndexHistory(definitions.index(id).value(), null));
            }
        }
    }

    /** Fails if a report could not be written there, so that nobody waits for a calculation to find that out. */
    public static void requireWritable(Path file) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new BadInputException(
                    file,
                    Files.isDirectory(file) ? "this is a folder" : "this is not an ordinary file",
                    "name a file, such as report.html");
        }
        // This also keeps a slip of the hand from replacing an input.
        if (!String.valueOf(file.getFileName()).matches("(?is).*\\.html?")) {
            throw new BadInputException(file, "the report is a web page", "give it a name that ends in .html");
        }
        Path folder = requireNonNull(file.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(
                    file, "there is no folder " + SafeText.of(folder.toString()), "create it, or choose another place");
        }
        try {
            Files.delete(Files.exists(file) ? Files.createTempFile(folder, ".", ".part") : Files.createFile(file));
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot write " + file, "choose a name and a place that you can write to", e);
        }
    }

    /** Names the calculation that it listens to, whose engine has the weights. */
    public void follow(HistoryCalculation followed) {
        calculation = followed;
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {}

    @Override
    public void onClose(IndexLevel index, IndexCloseDecoder close) {
        IndexHistory history = histories.get(Symbols.canonical(index.id()));
        if (history == null) {
            return;
        }
        history.onClose(index, close, requireNonNull(calculation));
        LocalDate date = LocalDate.ofEpochDay(close.date());
        if (calculation.inspector().index(close.index()) instanceof EquityIndex equity) {
            history.applied.onClose(date);
            equity.setMaintenanceListener(history.applied);
        }
        if (close.status() == Status.CLOSE && mayShowWeights(history) && isLastDay(history, date)) {
            // Weighing every day would take much of the run's time. The engine calls this listener right after it
            // publishes the close.
            history.weights = new LatestWeights(date);
            requireNonNull(requireNonNull(calculation).inspector().index(close.index()))
                    .setCloseListener(history.weights);
        }
    }

    @Override
    public void onDivisorChange(IndexLevel index, DivisorChangeDecoder change) {
        IndexHistory history = histories.get(Symbols.canonical(index.id()));
        if (history != null) {
            history.divisorChanges.add(change);
        }
    }

    @Override
    public void onLeverage(IndexLevel index, LeverageDecoder leverage) {
        IndexHistory history = histories.get(Symbols.canonical(index.id()));
        if (history != null) {
            history.exposure = Decimals.get(leverage.exposure());
        }
    }

    /**
     * Writes the page atomically, and returns lines that tell the user so and how the comparison came out.
     *
     * @param errors how many inputs the calculation refused
     * @param warnings of closes that may make the figures wrong
     */
    public List<String> write(Path file, long errors, List<String> warnings) {
        new NewFile(file, new ReportPage(indices, total, histories).render(lastDate, publishedFiles, errors, warnings))
                .write();
        List<String> verdicts = indices.stream()
                .filter(index -> index.comparison != null)
                .sorted(Comparator.comparing(index -> !index.departs()))
                .map(index -> SafeText.of(index.id()) + " "
                        + requireNonNull(index.comparison).verdict())
                .toList();
        List<String> lines = new ArrayList<>(verdicts.subList(0, Math.min(verdicts.size(), MAX_VERDICTS)));
        if (verdicts.size() > MAX_VERDICTS) {
            lines.add("differences in "
                    + indices.stream().filter(IndexHistory::departs).count() + " of " + verdicts.size()
                    + " indices with published levels");
        }
        lines.add("wrote " + SafeText.of(file.toString()));
        return lines;
    }

    private boolean mayShowWeights(IndexHistory history) {
        return !(history.definition instanceof DerivedDefinition)
                && (history.departs()
                        || indices.subList(0, Math.min(indices.size(), ReportPage.MAX_SECTIONS))
                                .contains(history));
    }

    private boolean isLastDay(IndexHistory history, LocalDate date) {
        LocalDate next = definitions.calendarOf(history.definition).next(date);
        return next == null || next.isAfter(lastDate);
    }
}
