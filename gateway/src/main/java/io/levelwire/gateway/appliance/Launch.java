package io.levelwire.gateway.appliance;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.index.IndexDefinition;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.core.Core;
import io.levelwire.gateway.core.Replay;
import io.levelwire.gateway.definition.Definitions;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.Location;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.folder.Folder;
import io.levelwire.gateway.history.Calculation;
import io.levelwire.gateway.history.Loader;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.timeline.Timeline;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.agrona.concurrent.EpochNanoClock;
import org.jspecify.annotations.Nullable;

/** What an appliance starts from: a folder and a new journal, or a journal that it recovers. */
public final class Launch {
    private final Path directory;
    private final Path journal;
    private final @Nullable TimeSource timeSource;
    private final Problems problems;
    private final Consumer<String> log;

    /**
     * Describes a start.
     *
     * @param timeSource null for that of the journal, or wall time if the journal is new
     */
    public Launch(
            Path directory, Path journal, @Nullable TimeSource timeSource, Problems problems, Consumer<String> log) {
        this.directory = directory;
        this.journal = journal;
        this.timeSource = timeSource;
        this.problems = problems;
        this.log = log;
    }

    Path journal() {
        return journal;
    }

    /** Runs a new journal's folder through a scratch engine, so that a bad folder leaves no journal behind. */
    void check() {
        if (!JournalReader.exists(journal)) {
            Folder folder = Folder.read(directory, problems);
            try (Timeline timeline = folder.timeline(false, problems)) {
                problems.stopOnErrors();
                new Calculation(folder, timeline, problems, (index, trigger) -> {}).run(null, () -> true);
            }
            problems.stopOnErrors();
        }
    }

    /** Returns a core that is ready for market data, given the journal's open writer. */
    Core open(JournalWriter writer, OutputSink publisher, EpochNanoClock wallClock) {
        Replay replay = Replay.of(journal);
        boolean isNew = replay.engine().inputCount() == 0;
        if (!isNew) {
            checkRecovered(replay.engine());
            log.accept("Recovered " + journal + ": " + replay.summary() + " Its definitions stand; " + directory
                    + " is not read again.");
        }
        Core core = new Core(writer, publisher, replay::resume);
        if (isNew) {
            load(core, wallClock.nanoTime());
        }
        if (core.engine().timeSource() == TimeSource.WALL) {
            // The points that fell due while nothing was running are not published late.
            core.clock(wallClock.nanoTime(), true);
            core.process();
        }
        return core;
    }

    /** In wall time the days up to now pass as history. In feed time they wait for the first tick. */
    private void load(Core core, long nowNs) {
        TimeSource time = Objects.requireNonNullElse(timeSource, TimeSource.WALL);
        Folder folder = Folder.read(directory, problems);
        Loader loader =
                new Loader(core, time == TimeSource.WALL ? nowNs : 0, (refusal, text) -> problems.warning(text));
        try (Timeline timeline = folder.timeline(false, problems)) {
            problems.stopOnErrors();
            loader.start(folder, new Start(Long.hashCode(nowNs), time));
            while (timeline.sendNext(loader)) {
                problems.stopOnErrors();
            }
            loader.onHistory(nowNs);
            loader.finish();
        }
    }

    private void checkRecovered(Engine engine) {
        if (!engine.isLoaded()) {
            throw new BadInputException(
                    Location.of(journal),
                    "this journal was cut off while its folder was being loaded, before it went live",
                    "remove it and start again");
        }
        // The folder may have moved on or gone. But one that shares no index with the journal is a slip of the finger.
        List<Long> keys = new ArrayList<>();
        Problems unheard = new Problems(line -> {});
        unheard.attempt(() -> Definitions.read(directory.resolve(Definitions.FILE), unheard)
                .of(IndexDefinition.class)
                .forEach(index -> keys.add(Symbols.key(index.terms().id()))));
        if (!keys.isEmpty() && keys.stream().noneMatch(engine::hasIndex)) {
            throw new BadInputException(
                    Location.of(journal),
                    "this is the journal of other indices",
                    "give a new directory, or the right journal");
        }
        if (timeSource != null && timeSource != engine.timeSource()) {
            throw new BadInputException(
                    Location.of(journal),
                    "this journal runs on " + engine.timeSource().name().toLowerCase(Locale.ROOT) + " time",
                    "leave out --clock, or start a new journal");
        }
    }
}
