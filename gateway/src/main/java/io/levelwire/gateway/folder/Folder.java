package io.levelwire.gateway.folder;

import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.index.IndexDefinition;
import io.levelwire.engine.input.Input;
import io.levelwire.gateway.definition.Definitions;
import io.levelwire.gateway.fault.Located;
import io.levelwire.gateway.fault.Location;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.table.Conventions;
import io.levelwire.gateway.timeline.Timeline;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An index folder. Its reference data is read whole; its closes and ticks are left to be streamed.
 *
 * @param references every input but the prices, in an order in which the engine can take them
 */
public record Folder(
        Path directory,
        Definitions definitions,
        List<Reference> references,
        List<Path> closeFiles,
        List<Path> tickFiles) {
    /** Reads a folder, reporting all that is wrong with its reference data. */
    public static Folder read(Path directory, Problems problems) {
        FolderFiles files = new FolderFiles(directory);
        Location toml = Location.of(directory.resolve(Definitions.FILE));
        Definitions definitions = Definitions.read(toml.file(), problems);
        Conventions conventions = definitions.conventions();
        List<Reference> references = new ArrayList<>();
        definitions.calendars().forEach(calendar -> references.add(new Reference(calendar, toml, Map.of())));
        definitions
                .of(IndexDefinition.class)
                .map(index -> index.terms().hours().timeZone())
                .distinct()
                .forEach(zone -> references.add(new Reference(ZoneOffsets.of(ZoneId.of(zone)), toml, Map.of())));
        references.addAll(ListingRows.read(files.of("instruments"), conventions, problems));
        references.addAll(CompositionRows.read(files.of("compositions"), conventions, problems));
        references.addAll(ActionRows.read(files.of("actions"), conventions, problems));
        references.addAll(DisruptionRows.read(files.of("disruptions"), conventions, problems));
        definitions.indices().forEach(index -> references.add(Reference.of(index)));
        return new Folder(directory, definitions, references, files.of("closes"), files.of("ticks"));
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
}
