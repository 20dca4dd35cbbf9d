package io.levelwire.gateway.appliance;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.index.IndexDefinition;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.core.Core;
import io.levelwire.gateway.core.Replay;
import io.levelwire.gateway.definition.Definitions;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.fault.Location;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.folder.Folder;
import io.levelwire.gateway.history.Calculation;
import io.levelwire.gateway.history.Loader;
import io.levelwire.gateway.journal.Durability;
import io.levelwire.gateway.journal.JournalArchive;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.timeline.Timeline;
import io.levelwire.gateway.transport.Wiring;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.agrona.concurrent.EpochNanoClock;

/** What an appliance starts from: a folder and a new journal, or a journal that it recovers. */
public record Launch(
        Path directory, Path journal, Timing timing, Partition partition, Problems problems, Consumer<String> log) {
    /** Starts an appliance that has all the indices. */
    public Launch(Path directory, Path journal, Timing timing, Problems problems, Consumer<String> log) {
        this(directory, journal, timing, Partition.WHOLE, problems, log);
    }

    /** A journal that is locked and replayed to its end. */
    record Opened(JournalWriter writer, Replay replay) {}

    /** Runs a new journal's folder through a scratch engine, so that a bad folder leaves no journal behind. */
    public void check(Wiring wiring, boolean isNode) {
        if (JournalReader.exists(journal) && Files.isDirectory(clusterDirectory()) != isNode) {
            throw new BadInputException(
                    Location.of(journal),
                    isNode ? "this is the journal of a single appliance" : "this is the journal of a cluster's node",
                    isNode ? "give the node a new directory" : "run it with --cluster");
        }
        if (journal.toAbsolutePath()
                .normalize()
                .startsWith(wiring.directory().toAbsolutePath().normalize())) {
            throw new BadInputException(
                    "the journal is inside the media driver's directory, which is scratch space", "keep them apart");
        }
        if (!JournalReader.exists(journal)) {
            Folder folder = Folder.read(directory, problems).only(partition);
            try (Timeline timeline = folder.timeline(false, problems)) {
                problems.stopOnErrors();
                new Calculation(folder, timeline, problems, (index, trigger) -> {}).run(null, () -> true);
            }
            problems.stopOnErrors();
        }
    }

    /** Returns where a node keeps its part of the cluster's log. */
    public Path clusterDirectory() {
        return journal.resolve("cluster");
    }

    Opened open(Durability durability) {
        JournalWriter writer = JournalWriter.open(journal, durability);
        try {
            writer.repair().ifPresent(repair -> log.accept("alarm torn-tail: " + repair));
            Replay replay = Replay.recover(journal, log);
            if (replay.engine().inputCount() == 0) {
                return new Opened(writer, replay);
            }
            if (replay.engine().isLoaded()) {
                checkIsOurs(replay.engine());
                log.accept("Recovered " + journal + ": " + replay.summary()
                        + " Its definitions stand; `ctl load` brings in what is new in " + directory + ".");
                return new Opened(writer, replay);
            }
        } catch (RuntimeException e) {
            writer.abandon();
            throw e;
        }
        writer.abandon();
        setAside();
        return open(durability);
    }

    /** Returns what will move the engine's time. */
    TimeSource timeSource(Opened opened) {
        Engine engine = opened.replay().engine();
        return engine.inputCount() == 0 ? timing.start(0, partition).timeSource() : engine.timeSource();
    }

    /** Returns a core that is ready for market data. */
    Core core(Opened opened, OutputSink outlet, EpochNanoClock wallClock) {
        Core core = new Core(opened.writer(), outlet, opened.replay()::resume);
        if (core.engine().inputCount() == 0) {
            load(core, wallClock.nanoTime(), Appliance.SLICE_LEVELS);
        }
        // Loading leaves the live state scattered among garbage. Packed together it costs a tick fewer cache misses.
        System.gc();
        if (core.engine().timeSource() == TimeSource.WALL) {
            long nowNs = wallClock.nanoTime();
            checkGap(core.engine().timeNs(), nowNs);
            // The points that fell due while nothing was running are not published late.
            core.clock(nowNs, true);
            core.process();
        }
        return core;
    }

    /** Refuses to go on in wall time from a journal that ends too long ago. */
    public void checkGap(long endNs, long nowNs) {
        if (nowNs - endNs > timing.jumpNs() && timing.jumpNs() != 0) {
            throw new BadInputException(
                    Location.of(journal),
                    "it ends at " + Instant.ofEpochSecond(0, endNs)
                            + ", and every day since would close on carried prices",
                    "check this machine's date, and if it is right give a larger --max-jump");
        }
    }

    /** In wall time the days up to now pass as history. In feed time they wait for the first tick. */
    public void load(Core core, long nowNs, int sliceLevels) {
        Start start = timing.start(Long.hashCode(nowNs), partition).inSlices(sliceLevels);
        Folder folder = Folder.read(directory, problems).only(partition);
        Loader loader = new Loader(
                core, start.timeSource() == TimeSource.WALL ? nowNs : 0, (refusal, text) -> problems.warning(text));
        try (Timeline timeline = folder.timeline(false, problems)) {
            problems.stopOnErrors();
            loader.start(folder, start);
            while (timeline.sendNext(loader)) {
                problems.stopOnErrors();
            }
            loader.onHistory(nowNs);
            loader.finish();
        }
    }

    /** Refuses an engine that this launch would not have started. */
    public void checkIsOurs(Engine engine) {
        if (!engine.partition().equals(partition)) {
            throw new BadInputException(
                    Location.of(journal),
                    "this is the journal of partition " + engine.partition(),
                    "give that --partition, or start a new journal");
        }
        // The folder may have moved on or gone. But one that shares no index with the journal is a slip of the finger.
        List<Long> keys = new ArrayList<>();
        Problems unheard = new Problems(line -> {});
        unheard.attempt(() -> Definitions.read(directory.resolve(Definitions.FILE), unheard)
                .of(IndexDefinition.class)
                .forEach(index -> keys.add(Symbols.key(index.terms().id()))));
        if (!keys.isEmpty()
                && engine.inspector().ids().findAny().isPresent()
                && keys.stream().noneMatch(engine::hasIndex)) {
            throw new BadInputException(
                    Location.of(journal),
                    "this is the journal of other indices",
                    "give a new directory, or the right journal");
        }
        if (timing.source() != null && timing.source() != engine.timeSource()) {
            throw new BadInputException(
                    Location.of(journal),
                    "this journal runs on " + engine.timeSource().name().toLowerCase(Locale.ROOT) + " time",
                    "leave out --clock, or start a new journal");
        }
    }

    /** A journal that was cut off while its folder was being loaded never went live. It is kept, and a new one begun. */
    private void setAside() {
        try {
            Path aside = JournalArchive.setAside(journal);
            log.accept(
                    "The last start was cut off before it went live. Its files are in " + aside + "; starting afresh.");
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot clear the unfinished journal in " + journal, "remove it and start again", e);
        }
    }
}
