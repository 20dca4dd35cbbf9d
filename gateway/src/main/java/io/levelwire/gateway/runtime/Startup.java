package io.levelwire.gateway.runtime;

import io.levelwire.codecs.sbe.LevelsEncoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.input.Outage;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.input.Upgrade;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.engine.version.RuleChange;
import io.levelwire.engine.version.SchemaLayout;
import io.levelwire.gateway.access.FileAccess;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.file.warning.FolderWarnings;
import io.levelwire.gateway.file.warning.MissingBaskets;
import io.levelwire.gateway.journal.JournalArchive;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.load.FolderLoader;
import io.levelwire.gateway.load.HistoryCalculation;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.Sequencer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.agrona.concurrent.EpochNanoClock;

/** What an appliance starts from: a folder and a new journal, or a journal that it recovers.
 *
 * @param keepRules whether an existing journal stays under its version, in place of being upgraded to the latest
 */
public record Startup(
        Path directory,
        Path journal,
        TimeLimits timeLimits,
        Partition partition,
        ProblemReport problems,
        ApplianceLog log,
        boolean keepRules) {

    /** How many levels of a large dissemination cycle one duty cycle publishes: ten full messages. */
    public static final int SLICE_LEVELS = 10 * SchemaLayout.LATEST.entriesThatFit(LevelsEncoder.TEMPLATE_ID);

    /** Starts an appliance that upgrades its journal. */
    public Startup(
            Path directory,
            Path journal,
            TimeLimits timeLimits,
            Partition partition,
            ProblemReport problems,
            Consumer<String> log) {
        this(directory, journal, timeLimits, partition, problems, new ApplianceLog(log), false);
    }

    /** Starts an appliance that has all the indices. */
    public Startup(Path directory, Path journal, TimeLimits timeLimits, ProblemReport problems, Consumer<String> log) {
        this(directory, journal, timeLimits, Partition.WHOLE, problems, log);
    }

    /** A journal that is locked and replayed to its end. */
    public record Recovery(JournalWriter writer, Replay replay) {}

    /**
     * Runs a new journal's folder through a scratch engine, so that a bad folder leaves no journal behind.
     *
     * @return the folder, if the journal is new
     */
    public CheckedFolder check(ChannelConfig channels, boolean isNode) {
        if (JournalReader.exists(journal) && Files.isDirectory(clusterDirectory()) != isNode) {
            throw new BadInputException(
                    FileLocation.of(journal),
                    isNode ? "this is the journal of a single appliance" : "this is the journal of a cluster's node",
                    isNode ? "give the node a new directory" : "run it with --cluster");
        }
        if (journal.toAbsolutePath()
                .normalize()
                .startsWith(channels.directory().toAbsolutePath().normalize())) {
            throw new BadInputException(
                    "the journal is inside the media driver's directory, which is scratch space", "keep them apart");
        }
        if (JournalReader.exists(journal)) {
            return new CheckedFolder(null);
        }
        IndexFolder folder = readFolder();
        try (Timeline timeline = folder.timeline(false, problems)) {
            MissingBaskets.check(folder, timeline, problems);
            problems.stopOnErrors();
            HistoryCalculation history = new HistoryCalculation(
                    folder.withoutPublishedCompositions(), timeline, problems, (index, trigger) -> {});
            FolderWarnings.around(folder, timeline, problems, history::runCloses);
        }
        problems.stopOnErrors();
        return new CheckedFolder(folder);
    }

    /** Returns where a node keeps its part of the cluster's log. */
    public Path clusterDirectory() {
        return journal.resolve("cluster");
    }

    /** Locks the journal, and raises an alarm if a torn tail was cut off. New files are for the owner and the group. */
    public JournalWriter openJournal(Profile profile) {
        String group = profile.channels().access().group();
        FileAccess.restrictNewFiles(group);
        boolean isNew = !Files.exists(journal);
        JournalWriter writer = JournalWriter.open(journal, profile.journal().durability());
        try {
            if (isNew) {
                FileAccess.restrict(journal, group);
            }
        } catch (RuntimeException e) {
            writer.abandon();
            throw e;
        }
        writer.repair().ifPresent(repair -> log.raise(ApplianceAlarm.TORN_TAIL, repair.toString()));
        return writer;
    }

    /** Opens the journal and replays it. One that never went live is set aside. */
    public Recovery recover(Profile profile) {
        JournalWriter writer = openJournal(profile);
        try {
            Replay replay = Replay.recover(journal, log);
            if (replay.engine().inputCount() == 0) {
                return new Recovery(writer, replay);
            }
            if (replay.engine().isLoaded()) {
                checkMatches(replay.engine());
                log.accept("Recovered " + journal + ": " + replay.summary()
                        + " Its definitions stand; `ctl load` brings in what is new in " + directory + ".");
                return new Recovery(writer, replay);
            }
        } catch (RuntimeException e) {
            writer.abandon();
            throw e;
        }
        writer.abandon();
        setAside();
        return recover(profile);
    }

    /** Returns the journal's time source, or for a new journal the configured one. */
    public TimeSource timeSource(Recovery recovery) {
        Engine engine = recovery.replay().engine();
        return engine.inputCount() == 0 ? timeLimits.sourceOrDefault() : engine.timeSource();
    }

    /** Returns a sequencer that is ready for market data. A folder that {@link #check} has returned is not read again. */
    public Sequencer sequencer(Recovery recovery, CheckedFolder checked, OutputSink outputs, EpochNanoClock wallClock) {
        Sequencer sequencer = new Sequencer(recovery.writer(), outputs, recovery.replay()::resume);
        boolean isNew = sequencer.engine().inputCount() == 0;
        if (isNew) {
            load(checked.take().orElseGet(this::readFolder), sequencer, wallClock.nanoTime());
        }
        EngineVersion journaled = sequencer.engine().version();
        if (!keepRules && !journaled.equals(EngineVersion.LATEST)) {
            sequencer.control(new Upgrade(EngineVersion.LATEST));
            sequencer.process();
            log.accept("Upgraded from " + journaled + " to " + EngineVersion.LATEST + ", at input "
                    + sequencer.engine().inputCount() + ".");
        }
        if (sequencer.engine().timeSource() == TimeSource.WALL) {
            checkDowntime(sequencer.engine().timeNs(), wallClock.nanoTime());
        }
        if (!isNew && sequencer.engine().version().has(RuleChange.OUTAGES_ARE_FLAGGED)) {
            sequencer.control(new Outage());
            sequencer.process();
        }
        // Loading leaves the live state scattered among garbage. Packed together it costs a tick fewer cache misses.
        System.gc();
        if (sequencer.engine().timeSource() == TimeSource.WALL) {

            // The cycles that fell due while nothing was running are not published late.
            sequencer.clock(wallClock.nanoTime(), true);
            sequencer.process();
            ClosedMarketNotice.of(sequencer.engine()).ifPresent(log);
        }
        return sequencer;
    }

    /** Tells whether a time is further back than the engine may jump. */
    public boolean isTooLongAgo(long timeNs, long nowNs) {
        return nowNs - timeNs > timeLimits.maxJumpOrDefaultNs() && timeLimits.maxJumpOrDefaultNs() != 0;
    }

    /** Refuses to go on in wall time from a journal that ends too long ago. */
    public void checkDowntime(long endNs, long nowNs) {
        if (isTooLongAgo(endNs, nowNs)) {
            throw new BadInputException(
                    FileLocation.of(journal),
                    "it ends at " + Instant.ofEpochSecond(0, endNs)
                            + ", and every day since would close on carried prices",
                    "check this machine's date, and if it is right give a larger --max-jump");
        }
    }

    /** In wall time the days up to now pass as history. In feed time they wait for the first tick. */
    public void load(Sequencer sequencer, long nowNs) {
        load(readFolder(), sequencer, nowNs);
    }

    private IndexFolder readFolder() {
        return IndexFolder.read(directory, problems).only(partition);
    }

    private void load(IndexFolder folder, Sequencer sequencer, long nowNs) {
        Start start = timeLimits.start(Long.hashCode(nowNs), partition).inSlices(SLICE_LEVELS);
        FolderLoader loader = new FolderLoader(
                sequencer,
                start.timeSource() == TimeSource.WALL ? nowNs : 0,
                (refusal, text) -> problems.warning(text));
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

    /** Refuses an engine that these options would not have started. */
    public void checkMatches(Engine engine) {
        if (!engine.partition().equals(partition)) {
            throw new BadInputException(
                    FileLocation.of(journal),
                    "this is the journal of partition " + engine.partition(),
                    "give that --partition, or start a new journal");
        }
        // The folder may have moved on or gone. But one that shares no index with the journal is a wrong path.
        List<Long> keys = new ArrayList<>();
        ProblemReport ignored = new ProblemReport(line -> {});
        ignored.attempt(() -> IndicesFile.read(directory.resolve(IndicesFile.FILE), ignored)
                .of(IndexDefinition.class)
                .forEach(index -> keys.add(Symbols.key(index.terms().id()))));
        if (!keys.isEmpty()
                && engine.inspector().ids().findAny().isPresent()
                && keys.stream().noneMatch(engine::hasIndex)) {
            throw new BadInputException(
                    FileLocation.of(journal),
                    "this is the journal of other indices",
                    "give a new directory, or the right journal");
        }
        if (timeLimits.source() != null && timeLimits.source() != engine.timeSource()) {
            throw new BadInputException(
                    FileLocation.of(journal),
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
