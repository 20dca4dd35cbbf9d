package io.levelwire.gateway.calculator;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.file.warning.FolderWarnings;
import io.levelwire.gateway.journal.DamagedJournalException;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.load.FolderLoader;
import io.levelwire.gateway.sequencer.DifferenceException;
import io.levelwire.gateway.sequencer.EngineFailureException;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.Sequencer;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An engine that has been loaded from a folder or a journal.
 *
 * @param history the folder, if its ticks are still to come
 * @param lastDate the last date for which the folder has closes
 */
record CalculatorSource(
        Engine engine,
        CalculatorOutputs outputs,
        @Nullable IndexFolder history,
        @Nullable LocalDate lastDate) {
    /** Every index has closed a date, or never will, this many days after it has begun in UTC. */
    private static final int DAYS_TO_CLOSE = 7;

    /** Loads a folder with all its closes. The engine holds each until its day closes. */
    static CalculatorSource folder(Path directory, boolean toLastClose) {
        CalculatorOutputs outputs = new CalculatorOutputs();
        ProblemReport problems = outputs.problems;
        return reporting(outputs, () -> {
            IndexFolder folder = IndexFolder.read(directory, problems);
            try (Timeline timeline = folder.timeline(false, problems)) {
                problems.stopOnErrors();
                LocalDate lastDate = timeline.lastDate()
                        .orElseThrow(() -> new BadInputException(
                                directory,
                                "there are no closes",
                                "add closes.csv, with the prices of the base date at least"));
                Sequencer sequencer = new Sequencer(null, outputs, Engine::new);
                FolderLoader loader = new FolderLoader(
                        sequencer, toLastClose ? Long.MAX_VALUE : 0, (refusal, text) -> problems.error(text));
                loader.start(folder, new Start(0, TimeSource.FEED));
                FolderWarnings.around(folder, timeline, problems, () -> timeline.sendAll(loader));
                if (toLastClose) {
                    closeThrough(lastDate, sequencer.engine(), loader);
                }
                loader.finish();
                problems.stopOnErrors();
                return new CalculatorSource(sequencer.engine(), outputs, toLastClose ? null : folder, lastDate);
            }
        });
    }

    /** Replays a journal from its newest snapshot. It takes no lock and writes nothing. */
    static CalculatorSource journal(Path journal) {
        CalculatorOutputs outputs = new CalculatorOutputs();
        return reporting(outputs, () -> {
            if (!JournalReader.exists(journal)) {
                throw new BadInputException(
                        journal, "there is no journal here", "give the directory of `run --journal`");
            }
            Engine engine = Replay.recover(journal, outputs.problemLines::add).resume(outputs);
            if (!engine.isLoaded()) {
                throw new BadInputException(
                        journal, "its folder has not been loaded to the end", "wait until the appliance is live");
            }
            return new CalculatorSource(engine, outputs, null, null);
        });
    }

    /** Runs a step that reads files, and throws their errors as one public exception. */
    static <T> T reporting(CalculatorOutputs outputs, Supplier<T> step) {
        int before = outputs.problemLines.size();
        try {
            return step.get();
        } catch (BadInputException
                | EnvironmentException
                | DamagedJournalException
                | DifferenceException
                | EngineFailureException e) {
            List<String> lines = new ArrayList<>(outputs.problemLines.subList(before, outputs.problemLines.size()));
            lines.add(String.valueOf(e.getMessage()));
            throw new CalculatorException(String.join("\n", lines), e);
        }
    }

    /** Goes from timer to timer, so that it stops at the last close and leaves the next day whole in every time zone that it can. */
    private static void closeThrough(LocalDate date, Engine engine, FolderLoader loader) {
        long limitNs = TimeUnit.DAYS.toNanos(date.toEpochDay() + DAYS_TO_CLOSE);
        for (String id : engine.inspector().ids().toList()) {
            Index index = Objects.requireNonNull(engine.inspector().index(Symbols.key(id)));
            while (isDueBy(index, date) && engine.nextTimerNs() < limitNs) {
                loader.onHistory(Math.max(engine.nextTimerNs(), engine.timeNs() + 1));
            }
        }
    }

    private static boolean isDueBy(Index index, LocalDate date) {
        LocalDate due = index.dueDay();
        return due != null && !due.isAfter(date);
    }
}
