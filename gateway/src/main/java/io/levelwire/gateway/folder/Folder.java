package io.levelwire.gateway.folder;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.equity.Action;
import io.levelwire.engine.equity.Composition;
import io.levelwire.engine.equity.EquityDefinition;
import io.levelwire.engine.index.IndexDefinition;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.definition.Definitions;
import io.levelwire.gateway.fault.Located;
import io.levelwire.gateway.fault.Location;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.settings.Keys;
import io.levelwire.gateway.table.Conventions;
import io.levelwire.gateway.table.Printable;
import io.levelwire.gateway.timeline.Timeline;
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
public record Folder(
        Path directory,
        Definitions definitions,
        List<Reference> references,
        List<Path> closeFiles,
        List<Path> tickFiles) {
    /** Reads a folder, and reports every error in its reference data. */
    public static Folder read(Path directory, Problems problems) {
        return read(directory, true, problems);
    }

    /** Reads a folder that adds to a running appliance, and so need not have definitions. */
    public static Folder readPart(Path directory, Problems problems) {
        return read(directory, Files.exists(directory.resolve(Definitions.FILE)), problems);
    }

    private static Folder read(Path directory, boolean hasDefinitions, Problems problems) {
        FolderFiles files = new FolderFiles(directory);
        Location toml = Location.of(directory.resolve(Definitions.FILE));
        Definitions definitions = hasDefinitions
                ? Definitions.read(toml.file(), problems)
                : new Definitions(Conventions.NONE, List.of(), List.of(), Map.of());
        Conventions conventions = definitions.conventions();
        List<Reference> references = new ArrayList<>();
        definitions.calendars().forEach(calendar -> references.add(new Reference(calendar, toml, Map.of())));
        definitions
                .of(IndexDefinition.class)
                .map(index -> index.terms().hours().timeZone())
                .distinct()
                .forEach(zone -> references.add(new Reference(ZoneOffsets.of(ZoneId.of(zone)), toml, Map.of())));
        for (String kind : List.of("instruments", "compositions", "actions", "disruptions")) {
            references.addAll(references(kind, files.of(kind), conventions, problems));
        }
        definitions.indices().forEach(index -> references.add(Reference.of(index)));
        Folder folder = new Folder(directory, definitions, references, files.of("closes"), files.of("ticks"));
        files.warnOfStrays(problems);
        if (hasDefinitions && problems.errors() == 0) {
            folder.warnOfUnusedBaskets(problems);
        }
        return folder;
    }

    /** Reads files of one kind. A kind that is not reference data, such as {@code closes}, gives an empty list. */
    public static List<Reference> references(
            String kind, List<Path> files, Conventions conventions, Problems problems) {
        return switch (kind) {
            case "instruments" -> ListingRows.read(files, conventions, problems);
            case "compositions" -> CompositionRows.read(files, conventions, problems);
            case "actions" -> ActionRows.read(files, conventions, problems);
            case "disruptions" -> DisruptionRows.read(files, conventions, problems);
            default -> List.of();
        };
    }

    /** Returns the part of the folder that one partition needs. A derived index is in its underlying's partition. */
    public Folder only(Partition partition) {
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
        List<Reference> needed = references.stream()
                .filter(reference -> reference.input() instanceof IndexDefinition index
                        ? own.contains(Symbols.key(index.terms().id()))
                        : !(reference.input() instanceof Composition composition)
                                || baskets.contains(composition.basket()))
                .toList();
        return new Folder(directory, definitions, needed, closeFiles, tickFiles);
    }

    /** Returns its files of a kind that only some commands read, such as {@code volumes}. */
    public List<Path> files(String kind) {
        return new FolderFiles(directory).of(kind);
    }

    /** Opens its closes and, if asked, its ticks. */
    public Timeline timeline(boolean withTicks, Problems problems) {
        return new Timeline(closeFiles, withTicks ? tickFiles : List.of(), definitions.conventions(), problems);
    }

    /** Returns the reference inputs of one type. */
    public <T extends Input> Stream<Located<T>> all(Class<T> type) {
        return references.stream()
                .filter(reference -> type.isInstance(reference.input()))
                .map(reference -> new Located<>(type.cast(reference.input()), reference.location()));
    }

    /** A misspelt basket name would otherwise drop a member or an action silently. */
    private void warnOfUnusedBaskets(Problems problems) {
        Set<String> used = definitions
                .of(EquityDefinition.class)
                .map(EquityDefinition::basket)
                .collect(Collectors.toCollection(TreeSet::new));
        Set<String> warned = new HashSet<>(used);
        for (Reference reference : references) {
            String basket = reference.input() instanceof Composition composition
                    ? composition.basket()
                    : reference.input() instanceof Action action ? action.basket() : "";
            if (!basket.isEmpty() && warned.add(basket)) {
                problems.warning(reference.location() + ": no index uses the basket " + Printable.quoted(basket) + "; "
                        + Keys.suggest(basket, used, "check its name"));
            }
        }
    }
}
