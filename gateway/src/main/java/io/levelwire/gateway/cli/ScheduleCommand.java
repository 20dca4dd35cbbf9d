package io.levelwire.gateway.cli;

import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.equity.EquityDefinition;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.index.IndexDefinition;
import io.levelwire.engine.input.Fields;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.folder.Folder;
import io.levelwire.gateway.history.RollCalendar;
import io.levelwire.gateway.review.ReviewCalendar;
import java.nio.file.Path;
import java.time.LocalDate;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "schedule",
        description = "Print a futures index's weights after each close, or an equity index's review dates.",
        footer = {"", "Example: levelwire schedule examples/rulebooks SPXFP --from 2025-03-01 --to 2025-03-31"})
@SuppressWarnings("NullAway.Init")
final class ScheduleCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "The index folder.")
    Path directory;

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
        Problems problems = problems();
        Folder folder = Folder.read(directory, problems);
        problems.stopOnErrors();
        IndexDefinition index = folder.definitions().index(id).value();
        while (index instanceof DerivedDefinition derived) {
            index = folder.definitions().index(derived.underlying()).value();
        }
        if (index instanceof FuturesDefinition futures) {
            RollCalendar.write(out(), folder, futures, Fields.date(from), Fields.date(to));
        } else if (index instanceof EquityDefinition equity) {
            ReviewCalendar.write(out(), folder, equity, Fields.date(from), Fields.date(to), problems);
        }
    }
}
