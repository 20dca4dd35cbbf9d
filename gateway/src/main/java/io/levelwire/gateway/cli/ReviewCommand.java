package io.levelwire.gateway.cli;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.NewFile;
import io.levelwire.gateway.tool.review.IndexReview;
import io.levelwire.gateway.tool.review.ReviewRequest;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "review",
        description =
                "Select and weight constituents by an index's rulebook, and print each candidate's weight and reason.",
        footer = {
            "",
            "Example: levelwire review examples/reviews BDRX --date 2025-04-30 \\",
            "           --universe examples/reviews/universe-bdrx.csv"
        })
@SuppressWarnings("NullAway.Init")
final class ReviewCommand extends FolderCommand {
    @Parameters(index = "1", paramLabel = "INDEX", description = "An equity index.")
    String id;

    @Option(
            names = "--date",
            paramLabel = "D",
            required = true,
            description = "The date of the universe's figures. The review is the next to take effect.")
    LocalDate date;

    @Option(names = "--universe", paramLabel = "FILE", required = true, description = "The candidates, one to a row.")
    Path universe;

    @Option(
            names = "--apply",
            description = "Write the composition into the folder, and that of an index which is reviewed with it.")
    boolean apply;

    @Option(names = "--exclude-blanks", description = "Leave out a candidate that lacks a value, instead of stopping.")
    boolean excludeBlanks;

    @Option(
            names = "--replace",
            paramLabel = "SYMBOL",
            split = ",",
            description = "Replace these constituents at the close of the date, between reviews.")
    List<String> replaced = new ArrayList<>();

    @Override
    protected void run() {
        ProblemReport problems = problems();
        IndexFolder folder = IndexFolder.read(directory, problems);
        problems.stopOnErrors();
        if (!(folder.definitions().index(id).value() instanceof EquityDefinition index)) {
            throw new BadInputException(SafeText.quoted(id) + " has no constituents to review", "name an equity index");
        }
        List<IndexReview> reviews = new ArrayList<>(List.of(review(folder, index, problems)));
        List<NewFile> files = new ArrayList<>();
        if (apply) {
            reviews.get(0).sibling().ifPresent(companion -> reviews.add(review(folder, companion, problems)));
            reviews.forEach(review -> files.addAll(review.files()));
        }
        reviews.get(0).write(out());
        reviews.forEach(review -> err().println(review.summary()));
        for (NewFile file : files) {
            file.write();
            err().println("Wrote " + file.path() + ".");
        }
    }

    private IndexReview review(IndexFolder folder, EquityDefinition index, ProblemReport problems) {
        Set<String> symbols = replaced.stream().map(Symbols::canonical).collect(Collectors.toCollection(TreeSet::new));
        return new IndexReview(
                folder, index, new ReviewRequest(InputFields.date(date), universe, excludeBlanks, symbols), problems);
    }
}
