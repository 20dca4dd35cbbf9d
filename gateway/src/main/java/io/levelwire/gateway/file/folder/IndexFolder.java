package io.levelwire.gateway.file.folder;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.futures.MarketDisruption;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.Located;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.FolderVocabulary;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.file.timeline.Timeline;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An index folder. Its reference data is read into memory; its closes and ticks are streamed later.
 *
 * @param references every input but the prices, in the order that the engine requires
 */
public record IndexFolder(
        Path directory,
        IndicesFile definitions,
        List<ReferenceInput> references,
        List<Path> closeFiles,
        List<Path> tickFiles) {
    /** Reads a folder, and reports every error in its reference data. */
    public static IndexFolder read(Path directory, ProblemReport problems) {
        return read(directory, true, FolderVocabulary.USUAL, problems);
    }

    /** Reads a folder that adds to a running appliance, and so need not have definitions. */
    public static IndexFolder readPart(Path directory, FolderVocabulary vocabulary, ProblemReport problems) {
        return read(directory, Files.exists(directory.resolve(IndicesFile.FILE)), vocabulary, problems);
    }

    private static IndexFolder read(
            Path directory, boolean hasDefinitions, FolderVocabulary vocabulary, ProblemReport problems) {
        FolderFiles files = new FolderFiles(directory);
        FileLocation toml = FileLocation.of(directory.resolve(IndicesFile.FILE));
        IndicesFile definitions = hasDefinitions
                ? IndicesFile.read(toml.file(), vocabulary, problems)
                : new IndicesFile(FileConventions.NONE.with(vocabulary), List.of(), List.of(), Map.of());
        FileConventions conventions = definitions.conventions();
        List<ReferenceInput> references = new ArrayList<>();
        definitions.calendars().forEach(calendar -> references.add(new ReferenceInput(calendar, toml)));
        definitions
                .of(IndexDefinition.class)
                .map(index -> index.terms().hours().timeZone())
                .distinct()
                .forEach(zone -> references.add(new ReferenceInput(ZoneOffsets.of(ZoneId.of(zone)), toml)));
        for (String kind : List.of("instruments", "compositions", "actions", "disruptions")) {
            references.addAll(references(kind, files.of(kind), conventions, problems));
        }
        definitions.indices().forEach(index -> references.add(ReferenceInput.of(index)));
        IndexFolder folder = new IndexFolder(directory, definitions, references, files.of("closes"), files.of("ticks"));
        files.warnOfUnreadFiles(problems);
        if (hasDefinitions && problems.errors() == 0) {
            folder.warnOfUnusedBaskets(problems);
            ListedRootCheck.run(folder, problems);
            ShareNoticeCheck.run(folder, problems);
        }
        return folder;
    }

    /** Reads files of one kind. A kind that is not reference data, such as {@code closes}, gives an empty list. */
    public static List<ReferenceInput> references(
            String kind, List<Path> files, FileConventions conventions, ProblemReport problems) {
        return switch (kind) {
            case "instruments" -> ListingRows.read(files, conventions, problems);
            case "compositions" -> CompositionRows.read(files, conventions, problems);
            case "actions" -> ActionRows.read(files, conventions, problems);
            case "disruptions" ->
                ReferenceInput.readRows(
                        files, conventions, List.of("date", "symbol"), List.of(), problems, IndexFolder::disruption);
            default -> List.of();
        };
    }

    /** Returns the part of the folder that one partition needs. A derived index is in its underlying's partition. */
    public IndexFolder only(Partition partition) {
        if (partition.count() == 1) {
            return this;
        }
        Set<Long> own = new HashSet<>();
        Set<String> baskets = new HashSet<>();
        definitions.of(IndexDefinition.class).forEach(index -> {
            if (index instanceof DerivedDefinition derived
                    ? own.contains(Symbols.key(derived.underlying()))
                    : partition.holds(index.terms().id())) {
                own.add(Symbols.key(index.terms().id()));
                if (index instanceof EquityDefinition equity) {
                    baskets.add(equity.basket());
                }
            }
        });
        List<ReferenceInput> needed = references.stream()
                .filter(reference -> reference.input() instanceof IndexDefinition index
                        ? own.contains(Symbols.key(index.terms().id()))
                        : !(reference.input() instanceof Composition composition)
                                || baskets.contains(composition.basket()))
                .toList();
        return new IndexFolder(directory, definitions, needed, closeFiles, tickFiles);
    }

    /**
     * Returns the folder with no index publishing its baskets, for a run that neither reads nor journals them. Weighing
     * each constituent twice a day is a large part of a history's time.
     */
    public IndexFolder withoutPublishedCompositions() {
        List<ReferenceInput> quiet = references.stream()
                .map(reference -> reference.input() instanceof EquityDefinition equity
                        ? new ReferenceInput(
                                equity.withoutPublishedComposition(), reference.location(), reference.rows())
                        : reference)
                .toList();
        return new IndexFolder(directory, definitions, quiet, closeFiles, tickFiles);
    }

    /** Returns its files of a kind that only some commands read, such as {@code volumes}. */
    public List<Path> files(String kind) {
        return new FolderFiles(directory).of(kind);
    }

    /** Opens its closes and, if asked, its ticks. */
    public Timeline timeline(boolean withTicks, ProblemReport problems) {
        return new Timeline(closeFiles, withTicks ? tickFiles : List.of(), definitions.conventions(), problems);
    }

    /** Returns the reference inputs of one type. */
    public <T extends Input> Stream<T> values(Class<T> type) {
        return all(type).map(Located::value);
    }

    /** Returns the same with their locations. */
    public <T extends Input> Stream<Located<T>> all(Class<T> type) {
        return references.stream()
                .filter(reference -> type.isInstance(reference.input()))
                .map(reference -> new Located<>(type.cast(reference.input()), reference.location()));
    }

    /** A misspelt basket name would otherwise drop a constituent or an action silently. */
    private void warnOfUnusedBaskets(ProblemReport problems) {
        Set<String> used = definitions
                .of(EquityDefinition.class)
                .map(EquityDefinition::basket)
                .collect(Collectors.toCollection(TreeSet::new));
        Set<String> warned = new HashSet<>(used);
        for (ReferenceInput reference : references) {
            String basket = reference.input() instanceof Composition composition
                    ? composition.basket()
                    : reference.input() instanceof CorporateAction action ? action.basket() : "";
            if (!basket.isEmpty() && warned.add(basket)) {
                problems.warning(reference.location() + ": no index uses the basket " + SafeText.quoted(basket) + "; "
                        + SpellingSuggestion.remedy(basket, used, "check its name"));
            }
        }
    }

    private static MarketDisruption disruption(CsvTable table) {
        return new MarketDisruption(table.date(table.column("date")), table.requiredText(table.column("symbol")));
    }
}
