package io.levelwire.gateway.load;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.EngineInspector;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.RowLocations;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.ReferenceInput;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Sequencer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.agrona.DirectBuffer;

/** Calculates the past of a folder's new indices up to an appliance's time, with the engine and the inputs of {@code calc}. */
public final class LaunchCalculation {
    /** Time moves on at least this often through ticks that are left out. */
    private static final long STEP_NS = TimeUnit.HOURS.toNanos(1);

    private final long nowNs;
    private final ProblemReport problems;
    private final LaunchEngine engine = new LaunchEngine();
    private final Sequencer sequencer = engine.sequencer();

    private LaunchCalculation(long nowNs, ProblemReport problems) {
        this.nowNs = nowNs;
        this.problems = problems;
    }

    /** Returns by id what is to precede the definition of each of some indices, or throws if the folder cannot give their past. */
    public static Map<String, List<Input>> of(
            IndexFolder folder, Set<String> ids, long nowNs, EngineVersion version, ProblemReport problems) {
        LaunchCalculation calculation = new LaunchCalculation(nowNs, problems);
        LocalDate lastDate = calculation.run(needed(folder, ids), version);
        EngineInspector inspector = calculation.sequencer.engine().inspector();
        List<Input> history = calculation.engine.history().toInputs();
        if (history.isEmpty()) {
            problems.warning(
                    "the prices of the new indices' past are too many to journal, so restate will not be able to correct that past; launch fewer indices at a time");
        }
        Map<String, List<Input>> launches = new LinkedHashMap<>();
        folder.all(IndexDefinition.class)
                .filter(located -> ids.contains(located.value().terms().id()))
                .forEach(located -> {
                    String id = located.value().terms().id();
                    Index index = requireNonNull(inspector.index(Symbols.key(id)));
                    calculation.check(index, lastDate, located.location());
                    List<Input> inputs = new ArrayList<>(launches.isEmpty() ? history : List.of());
                    inputs.add(calculation.engine.launchOf(index));
                    launches.put(id, inputs);
                });
        return launches;
    }

    /** Leaves out every index but these and those that they are derived from, and the compositions of other baskets. */
    private static IndexFolder needed(IndexFolder folder, Set<String> ids) {
        List<IndexDefinition> definitions = folder.values(IndexDefinition.class).toList();
        Set<Long> keys = ids.stream().map(Symbols::key).collect(Collectors.toCollection(HashSet::new));
        Set<Long> defined = definitions.stream()
                .map(index -> Symbols.key(index.terms().id()))
                .collect(Collectors.toSet());
        for (int i = definitions.size() - 1; i >= 0; i--) {
            if (definitions.get(i) instanceof DerivedDefinition derived
                    && keys.contains(Symbols.key(derived.terms().id()))) {
                if (!defined.contains(Symbols.key(derived.underlying()))) {
                    throw new BadInputException(
                            folder.directory(),
                            "the past of " + derived.terms().id() + " needs that of " + derived.underlying(),
                            "load the whole folder, with that index and its closes");
                }
                keys.add(Symbols.key(derived.underlying()));
            }
        }
        Set<String> baskets = folder.values(EquityDefinition.class)
                .filter(index -> keys.contains(Symbols.key(index.terms().id())))
                .map(EquityDefinition::basket)
                .collect(Collectors.toSet());
        return new IndexFolder(
                folder.directory(),
                folder.definitions(),
                folder.references().stream()
                        .filter(reference -> !(reference.input() instanceof IndexDefinition index)
                                || keys.contains(Symbols.key(index.terms().id())))
                        .filter(reference -> !(reference.input() instanceof Composition composition)
                                || baskets.contains(composition.basket()))
                        .toList(),
                folder.closeFiles(),
                folder.tickFiles());
    }

    /** Runs the folder up to the appliance's time, and returns the last date that has closes. */
    private LocalDate run(IndexFolder folder, EngineVersion version) {
        // The load has warned of the files already.
        List<String> lines = new ArrayList<>();
        ProblemReport files = new ProblemReport(lines::add);
        try (Timeline timeline = folder.timeline(true, files)) {
            LocalDate lastDate = timeline.lastDate().orElse(LocalDate.MIN);
            FolderLoader loader = new FolderLoader(sequencer, nowNs, (refusal, text) -> problems.error(text));
            loader.start(folder, new Start(0, TimeSource.FEED).under(version));
            PricesInUse prices = new PricesInUse(
                    folder.references().stream().map(ReferenceInput::input).toList());
            Timeline.Sink untilNow = new Timeline.Sink() {
                @Override
                public void onTick(long timeNs, DirectBuffer buffer, int length, FileLocation location) {
                    if (timeNs > nowNs) {
                        return;
                    }
                    if (prices.readsTicks() && prices.has(MessageCopy.of(EntryKind.MARKET, buffer, 0, length))) {
                        loader.onTick(timeNs, buffer, length, location);
                    } else if (timeNs - sequencer.engine().timeNs() > STEP_NS) {
                        sequencer.clock(timeNs, !prices.readsTicks());
                        sequencer.process();
                    }
                }

                @Override
                public void onCloses(ClosingPrices closes, RowLocations rows) {
                    ClosingPrices used = prices.of(closes);
                    if (!used.entries().isEmpty()) {
                        loader.onCloses(used, rows);
                    }
                }

                @Override
                public void onHistory(long timeNs) {
                    loader.onHistory(timeNs);
                }
            };
            while (files.errors() == 0 && timeline.sendNext(untilNow)) {
                problems.stopOnErrors();
            }
            if (files.errors() > 0) {
                problems.error(lines.get(lines.size() - 1));
            }
            loader.onHistory(nowNs);
            loader.finish();
            problems.stopOnErrors();
            return lastDate;
        }
    }

    private void check(Index index, LocalDate lastDate, FileLocation location) {
        String id = index.terms().id();
        OfficialClose close = index.lastClose();
        // A TWAP needs no closes for a sound close of its own.
        if (close != null && close.date().isAfter(lastDate) && close.flags() != 0) {
            throw new BadInputException(
                    location,
                    "the past of " + id + " runs through " + close.date() + ", and the folder's closes end on "
                            + lastDate,
                    "add the closes through " + close.date());
        }
        if (index.dueDay() == null) {
            throw new BadInputException(
                    location,
                    id + " has ended by the appliance's time",
                    "leave it out of the folder; calc gives its past");
        }
        if (close != null && close.flags() != 0) {
            problems.warning(location + ": " + id + " starts from a close of " + close.date() + " that is flagged "
                    + Flags.describe(close.flags()) + "; see whether the folder lacks a price of that day");
        }
    }
}
