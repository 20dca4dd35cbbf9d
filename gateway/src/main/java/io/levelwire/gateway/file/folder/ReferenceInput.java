package io.levelwire.gateway.file.folder;

import io.levelwire.engine.input.Input;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.Located;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.RowIterator;
import io.levelwire.gateway.file.csv.RowLocations;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * One input of reference data, with its place in the files.
 *
 * @param rows the row of each symbol, if the input was made of several rows
 */
public record ReferenceInput(Input input, FileLocation location, RowLocations rows) {
    ReferenceInput(Input input, FileLocation location) {
        this(input, location, RowLocations.NONE);
    }

    static ReferenceInput of(Located<? extends Input> located) {
        return new ReferenceInput(located.value(), located.location());
    }

    /** Reads files in which each row is one input. */
    static List<ReferenceInput> readRows(
            List<Path> files,
            FileConventions conventions,
            List<String> required,
            List<String> optional,
            ProblemReport problems,
            Function<CsvTable, Input> reader) {
        List<ReferenceInput> inputs = new ArrayList<>();
        RowIterator.forEach(
                files,
                conventions,
                required,
                optional,
                problems,
                table -> () -> inputs.add(
                        new ReferenceInput(table.location().validate(() -> reader.apply(table)), table.location())));
        return inputs;
    }

    /** Returns the row of one symbol, or else the location of the whole input. */
    public FileLocation locationOf(String symbol) {
        return Objects.requireNonNullElse(rows.of(symbol), location);
    }
}
