package io.levelwire.gateway.tool.importing;

import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.RowIterator;
import io.levelwire.gateway.file.csv.TextFile;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.file.folder.FolderFiles;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.NewFile;
import io.levelwire.gateway.file.folder.ReferenceInput;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Imports a file in one of the folder's formats. It is copied unchanged, so errors cite the original's lines. */
final class FolderFileImport {
    /** The columns that identify each kind, the most specific first. */
    private static final List<Map.Entry<String, List<String>>> IDENTIFYING_COLUMNS = List.of(
            Map.entry("actions", List.of("date", "symbol", "type")),
            Map.entry("compositions", List.of("date", "basket", "symbol")),
            Map.entry("ticks", List.of("time", "symbol")),
            Map.entry("closes", List.of("date", "symbol", "price")),
            Map.entry("volumes", List.of("date", "symbol", "value")),
            Map.entry("gdp", List.of("date", "agriculture", "industry", "services")),
            Map.entry("instruments", List.of("symbol", "currency")),
            Map.entry("instruments", List.of("symbol", "country")),
            Map.entry("instruments", List.of("symbol", "last_trade")));

    private FolderFileImport() {}

    /** Stages the file, and returns warnings for the user. */
    static List<String> stage(Path file, String kind, StagedFolder staging) throws IOException {
        FileConventions conventions = staging.conventions();

        ProblemReport problems = staging.problems(true);
        List<ReferenceInput> references = IndexFolder.references(kind, List.of(file), conventions, problems);
        checkRows(kind, file, conventions, problems);
        problems.stopOnErrors();
        if (!references.isEmpty() && !hasNewInputs(references, present(kind, staging))) {
            return List.of();
        }
        String stem = FolderFiles.stemOf(file);
        staging.add(
                FolderFiles.kindOf(file).isPresent() ? NewFile.nameOf(stem) : kind + "-" + NewFile.nameOf(stem),
                FolderFiles.extensionFor(file),
                file,
                file);
        List<CorporateAction> actions = references.stream()
                .map(ReferenceInput::input)
                .filter(CorporateAction.class::isInstance)
                .map(CorporateAction.class::cast)
                .toList();
        return actions.isEmpty() ? List.of() : B3PortfolioImport.overtakenBy(actions, staging.folder());
    }

    /** Makes a file the folder's {@code indices.toml}, or appends its tables to that. */
    static void stageDefinitions(Path file, StagedFolder staging) throws IOException {
        String text = TextFile.read(file);
        TomlKeys top = TomlKeys.read(file);
        Path present = staging.resolve(IndicesFile.FILE);
        String before = Files.exists(present) ? TextFile.read(present) : "";
        if (before.isEmpty()) {
            staging.write(IndicesFile.FILE, text);
        } else if (!before.contains(text)) {
            for (String key : top.names()) {
                if (!key.equals("index") && !key.equals("calendar")) {
                    throw top.problem(
                            key,
                            "only tables can be added to a folder's " + IndicesFile.FILE,
                            "move this key there by hand");
                }
            }
            staging.write(IndicesFile.FILE, before + "\n" + text);
        }
    }

    /** Returns the kind that a file's name or else its columns give it. */
    static Optional<String> kindOf(Path file, FileConventions conventions) {
        return FolderFiles.kindOf(file).or(() -> kindByColumns(file, conventions));
    }

    private static Optional<String> kindByColumns(Path file, FileConventions conventions) {
        try (CsvTable table = CsvTable.open(file, conventions)) {
            // A spare column of closes, such as a timestamp, must not make them another kind.
            return kindWith(table::hasExactly)
                    .filter(kind -> !kind.equals("instruments"))
                    .or(() -> kindWith(name -> table.column(name).isPresent()));
        }
    }

    private static Optional<String> kindWith(Predicate<String> hasColumn) {
        return IDENTIFYING_COLUMNS.stream()
                .filter(sign -> sign.getValue().stream().allMatch(hasColumn))
                .map(Map.Entry::getKey)
                .filter(kind -> !kind.equals("instruments") || !hasColumn.test("date"))
                .findFirst();
    }

    /** Checks the kinds that are not reference data. Closes are checked later, with the folder's own. */
    private static void checkRows(String kind, Path file, FileConventions conventions, ProblemReport problems) {
        if (kind.equals("ticks")) {
            try (Timeline timeline = new Timeline(List.of(), List.of(file), conventions, problems)) {
                timeline.checkTicks(() -> {});
            }
        } else if (kind.equals("volumes") || kind.equals("gdp")) {
            List<String> numbers =
                    kind.equals("gdp") ? List.of("agriculture", "industry", "services") : List.of("value");
            RowIterator.forEach(List.of(file), conventions, List.of("date"), List.of(), problems, table -> () -> {
                table.date(table.column("date"));
                numbers.forEach(name -> table.decimal(table.column(name)));
            });
        }
    }

    private static List<ReferenceInput> present(String kind, StagedFolder staging) {
        ProblemReport problems = staging.problems(false);
        List<ReferenceInput> present =
                IndexFolder.references(kind, staging.files(kind), staging.conventions(), problems);
        problems.stopOnErrors();
        return present;
    }

    /** Tells whether the folder lacks any of these inputs. It refuses a repeated action, which would apply twice. */
    private static boolean hasNewInputs(List<ReferenceInput> references, List<ReferenceInput> present) {
        Map<String, FileLocation> known = new HashMap<>();
        present.forEach(reference -> known.put(identity(reference), reference.location()));
        if (references.stream().map(FolderFileImport::identity).allMatch(known::containsKey)) {
            return false;
        }
        for (ReferenceInput reference : references) {
            FileLocation first = known.get(identity(reference));
            if (first != null
                    && reference.input() instanceof CorporateAction action
                    && action.id().isEmpty()) {
                throw new BadInputException(
                        reference.location(),
                        "this action is already in " + first.file().getFileName() + ", line " + first.line(),
                        "remove the rows that the folder has, or give each action an id");
            }
        }
        return true;
    }

    /** Returns a key for comparing inputs that ignores the trailing zeros of their numbers. */
    private static String identity(ReferenceInput reference) {
        return reference.input().toString().replaceAll("(?:(\\.\\d*[1-9])|\\.)0+(?=[,\\]])", "$1");
    }
}
