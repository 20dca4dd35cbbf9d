package io.levelwire.gateway.tool.importing;

import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.warning.MissingBaskets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Tells a user who is putting a folder together what to do next. */
public final class NextStep {
    private NextStep() {}

    /** Returns the step for a folder without prices. */
    public static String importPrices(Path folder) {
        return "Next: add a price download for each constituent, with `levelwire import AAA.csv BBB.csv --into "
                + name(folder) + "`.";
    }

    /** Returns the step for a folder that is complete. */
    public static String calculate(Path folder) {
        return "Next: `levelwire calc " + name(folder) + "` prints the closing levels, and `levelwire run "
                + name(folder) + " --journal J` calculates them live.";
    }

    /**
     * Returns the first step that a folder still needs.
     *
     * @param exampleRow gives a row of a composition for a basket
     */
    static String of(Path target, IndexFolder folder, UnaryOperator<String> exampleRow) {
        if (folder.definitions().indices().isEmpty()) {
            return "Next: `levelwire init " + name(target) + "` adds an index to these files.";
        }
        Map<String, LocalDate> firstDates = MissingBaskets.firstDates(folder);
        String definitions = name(target.resolve(IndicesFile.FILE));
        for (EquityDefinition index : folder.values(EquityDefinition.class).toList()) {
            LocalDate first = firstDates.get(index.basket());
            if (first == null) {
                return "Next: write a row for each constituent in " + name(target.resolve("compositions.csv"))
                        + ", such as " + SafeText.of(exampleRow.apply(index.basket())) + ", and set each base_date in "
                        + definitions + " to that date. Then run `levelwire calc " + name(target) + "`.";
            }
            if (first.isAfter(index.terms().baseDate())) {
                return "Next: set each base_date in " + definitions + " to " + first
                        + ", the date of the first composition. "
                        + (folder.closeFiles().isEmpty()
                                ? "Then import the constituents' prices."
                                : "Then run `levelwire calc " + name(target) + "`.");
            }
        }
        return folder.closeFiles().isEmpty() ? importPrices(target) : calculate(target);
    }

    private static String name(Path path) {
        return SafeText.of(path.toString());
    }
}
