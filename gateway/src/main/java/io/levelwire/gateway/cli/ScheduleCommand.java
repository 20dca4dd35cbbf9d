package io.levelwire.gateway.cli;

import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.tool.calc.RollScheduleReport;
import io.levelwire.gateway.tool.review.ReviewCalendar;
import java.time.LocalDate;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "schedule",
        description = "Print a futures index's weights after each close, or an equity index's review dates.",
        footer = {"", "Example: levelwire schedule examples/rulebooks SPXFP --from 2025-03-01 --to 2025-03-31"})
@SuppressWarnings("NullAway.Init")
final class ScheduleCommand extends FolderCommand {
    @Parameters(
            index = "1",
            paramLabel = "INDEX",
            description = "The index. For a derived one, that of its underlying is printed.")
    String id;

    @Option(names = "--from", paramLabel = "D", required = true, description = "The first date, such as 2025-03-01.")
    LocalDate from;

    @Option(names = "--to", paramLabel = "D", required = true, description = "The last date.")
    LocalDate to;

    @Override
    protected void run() {
        if (to.isBefore(from)) {
            throw new BadInputException("--to is before --from", "swap them");
        }
        ProblemReport problems = problems();
        IndexFolder folder = IndexFolder.read(directory, problems);
        problems.stopOnErrors();
        IndexDefinition index = folder.definitions().index(id).value();
        while (index instanceof DerivedDefinition derived) {
            index = folder.definitions().index(derived.underlying()).value();
        }
        if (index instanceof FuturesDefinition futures) {
            RollScheduleReport.write(out(), folder, futures, InputFields.date(from), InputFields.date(to));
        } else if (index instanceof EquityDefinition equity) {
            ReviewCalendar.write(out(), folder, equity, InputFields.date(from), InputFields.date(to), problems);
        }
    }
}
