package io.levelwire.gateway.load;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.FolderVocabulary;
import io.levelwire.gateway.file.csv.RowLocations;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.ReferenceInput;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.file.warning.FolderWarnings;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.agrona.ExpandableArrayBuffer;

/** A folder's reference data and recent closes, as the inputs of a load. The folder may hold only some of the files. */
public final class LoadRequest {
    /** The appliance has settled older days, and their closes would only fill the message. */
    private static final int DAYS_OF_CLOSES = 130;

    private final List<byte[]> inputs = new ArrayList<>();
    private final List<FileLocation> locations = new ArrayList<>();
    private final Deque<ReferenceInput> closes = new ArrayDeque<>();
    private final ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();

    private final IndexFolder folder;

    private LoadRequest(IndexFolder folder) {
        this.folder = folder;
    }

    /** Reads a folder, or throws for its errors. */
    public static LoadRequest read(Path directory, ProblemReport problems) {
        return read(directory, FolderVocabulary.USUAL, problems);
    }

    /** Returns this request's folder as the first release reads it, if that gives other inputs and no error. */
    public Optional<LoadRequest> asFirstRelease(Path directory) {
        try {
            return Optional.of(read(directory, FolderVocabulary.LITERAL, new ProblemReport(line -> {})))
                    .filter(literal -> !Arrays.deepEquals(literal.inputs.toArray(), inputs.toArray()));
        } catch (BadInputException needsUsualNames) {
            return Optional.empty();
        }
    }

    private static LoadRequest read(Path directory, FolderVocabulary vocabulary, ProblemReport problems) {
        IndexFolder folder = IndexFolder.readPart(directory, vocabulary, problems);
        LoadRequest request = new LoadRequest(folder);
        try (Timeline timeline = folder.timeline(false, problems)) {
            problems.stopOnErrors();
            folder.references().forEach(request::add);
            FolderWarnings.around(folder, timeline, problems, () -> timeline.sendAll(request::onCloses));
        }
        request.closes.forEach(request::add);
        if (request.inputs.isEmpty()) {
            throw new BadInputException(
                    directory,
                    "there is nothing here to load",
                    "give a folder with indices.toml or some of the CSV files");
        }
        return request;
    }

    public IndexFolder folder() {
        return folder;
    }

    /** Returns the same request with launches, by the ids of their indices, each ahead of its definition. */
    public LoadRequest with(Map<String, List<Input>> launches) {
        LoadRequest request = new LoadRequest(folder);
        for (ReferenceInput reference : folder.references()) {
            if (reference.input() instanceof IndexDefinition index) {
                launches.getOrDefault(index.terms().id(), List.of())
                        .forEach(input ->
                                request.add(new ReferenceInput(input, reference.location(), reference.rows())));
            }
            request.add(reference);
        }
        closes.forEach(request::add);
        return request;
    }

    public List<byte[]> inputs() {
        return inputs;
    }

    /** Returns where an input came from. */
    public FileLocation locationOf(int item) {
        return locations.get(item);
    }

    private void onCloses(ClosingPrices batch, RowLocations rows) {
        closes.add(new ReferenceInput(
                batch, requireNonNull(rows.of(batch.entries().get(0).symbol())), rows));
        while (age(batch) > DAYS_OF_CLOSES) {
            closes.remove();
        }
    }

    private long age(ClosingPrices latest) {
        return ChronoUnit.DAYS.between(((ClosingPrices) closes.element().input()).date(), latest.date());
    }

    private void add(ReferenceInput reference) {
        int length = reference.input().encode(buffer);
        inputs.add(Arrays.copyOf(buffer.byteArray(), length));
        locations.add(reference.location());
    }
}
