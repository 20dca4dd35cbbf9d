package io.levelwire.gateway.cli;

import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.file.warning.FolderWarnings;
import io.levelwire.gateway.file.warning.MissingBaskets;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.load.HistoryCalculation;
import io.levelwire.gateway.tool.calc.CloseReport;
import io.levelwire.gateway.tool.calc.CompositeLevelListener;
import io.levelwire.gateway.tool.calc.ConstituentFiles;
import io.levelwire.gateway.tool.calc.DivisorReport;
import io.levelwire.gateway.tool.calc.LevelReport;
import io.levelwire.gateway.tool.calc.PriceJumpCheck;
import io.levelwire.gateway.tool.calc.PriceJumpSummary;
import io.levelwire.gateway.tool.report.HtmlReport;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "calc",
        description = "Run a folder's history through the engine, and print the closes as CSV.",
        footer = {"", "Example: levelwire calc examples/first --intraday"})
final class CalcCommand extends FolderCommand {
    @Option(names = "--intraday", description = "Print the dissemination cycles of the days that have ticks instead.")
    boolean intraday;

    @Option(names = "--divisors", description = "Print each change of divisor, with its causes, instead.")
    boolean divisors;

    @Option(
            names = "--constituents",
            paramLabel = "OUT",
            description = "Write each day's closing and opening baskets into this folder too.")
    @Nullable
    Path constituents;

    @Option(names = "--journal", paramLabel = "J", description = "Record the run in a new journal.")
    @Nullable
    Path journal;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write a web page too, with each index's chart, returns, risk, weights and divisor changes.")
    @Nullable
    Path reportFile;

    @Option(names = "--report-index", paramLabel = "INDEX", description = "Report only this index. May be repeated.")
    List<String> reportIndices = new ArrayList<>();

    @Option(
            names = "--published",
            paramLabel = "FILE",
            description =
                    "Levels for the report to compare with, as date,index,level. Default: the folder's published.csv.")
    @Nullable
    Path published;

    @Override
    protected void run() {
        if (reportFile != null) {
            HtmlReport.requireWritable(reportFile);
        } else if (published != null || !reportIndices.isEmpty()) {
            throw new BadInputException(
                    "--published and --report-index are options of the report", "add --report FILE.html");
        }
        if (intraday && divisors) {
            throw new BadInputException("--intraday and --divisors print different tables", "give one of them");
        }
        if (journal != null && JournalReader.exists(journal)) {
            throw new BadInputException(journal, "there is a journal here already", "give calc a new directory");
        }
        ProblemReport problems = problems();
        IndexFolder folder = IndexFolder.read(directory, problems);
        try (Timeline timeline = folder.timeline(true, problems)) {
            MissingBaskets.check(folder, timeline, problems);
            problems.stopOnErrors();
            if (timeline.lastDate().isEmpty()) {
                throw new BadInputException(
                        directory, "there are no closes", "add closes.csv, with the prices of the base date at least");
            }
            HtmlReport page = reportFile == null
                    ? null
                    : new HtmlReport(folder, timeline.lastDate().orElseThrow(), reportIndices, published, problems);
            problems.stopOnErrors();
            PriceJumpSummary jumps = new PriceJumpSummary();
            timeline.observeCloses(new PriceJumpCheck(folder, jumps::add)::onCloses);
            if (intraday) {
                LevelReport rows = new LevelReport(out());
                calculate(folder, timeline, problems, page, (index, trigger) -> {
                    if (trigger != Trigger.STATUS) {
                        rows.write(index);
                    }
                });
            } else if (divisors) {
                calculate(folder, timeline, problems, page, new DivisorReport(out()));
            } else {
                CloseReport report = new CloseReport(out(), folder.definitions());
                calculate(folder, timeline, problems, page, report);
                report.finish(problems);
            }
            jumps.reportTo(problems);
            if (page != null && reportFile != null && !timeline.hasBadRow()) {
                out().flush();
                page.write(reportFile, problems.errors(), jumps.notices()).forEach(err()::println);
            }
        }
        problems.stopOnErrors();
    }

    /** A refusal changes nothing, so the run goes on. A row that cannot be read would leave a hole, so it stops. */
    private void calculate(
            IndexFolder folder,
            Timeline timeline,
            ProblemReport problems,
            @Nullable HtmlReport page,
            LevelListener rows) {
        LevelListener listener = page == null ? rows : new CompositeLevelListener(List.of(rows, page));
        Runnable progress = TerminalInfo.progress(err(), timeline);
        IndexFolder needed = constituents == null && journal == null ? folder.withoutPublishedCompositions() : folder;
        HistoryCalculation calculation =
                new HistoryCalculation(needed, timeline, problems, ConstituentFiles.beside(listener, constituents));
        if (rows instanceof CloseReport closes) {
            closes.follow(calculation);
        }
        if (page != null) {
            page.follow(calculation);
        }
        try (JournalWriter writer = journal == null ? null : JournalWriter.open(journal)) {
            FolderWarnings.around(
                    folder,
                    timeline,
                    problems,
                    () -> calculation.run(writer, () -> {
                        progress.run();
                        return !timeline.hasBadRow();
                    }));
        }
        err().print(TerminalInfo.eraseLine());
        err().flush();
    }
}
