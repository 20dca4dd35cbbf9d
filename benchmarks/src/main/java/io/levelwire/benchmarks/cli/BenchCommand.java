package io.levelwire.benchmarks.cli;

import static java.util.Objects.requireNonNull;

import io.levelwire.benchmarks.history.HistoryCost;
import io.levelwire.benchmarks.pipeline.CloseSilence;
import io.levelwire.benchmarks.pipeline.ClusterLatency;
import io.levelwire.benchmarks.pipeline.CycleCost;
import io.levelwire.benchmarks.pipeline.FixFanOut;
import io.levelwire.benchmarks.pipeline.Latency;
import io.levelwire.benchmarks.pipeline.LoadSilence;
import io.levelwire.benchmarks.pipeline.PercentilePlot;
import io.levelwire.benchmarks.pipeline.RetransmissionCost;
import io.levelwire.benchmarks.pipeline.Throughput;
import io.levelwire.benchmarks.tick.CalculatorCost;
import io.levelwire.benchmarks.tick.FolderCost;
import io.levelwire.benchmarks.tick.QuoteCost;
import io.levelwire.benchmarks.tick.TickCost;
import io.levelwire.benchmarks.tick.WorkloadScale;
import io.levelwire.benchmarks.venue.VenueCost;
import io.levelwire.benchmarks.workload.MixedFolder;
import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.year.SimulatedYear;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.gateway.cli.Subcommand;
import io.levelwire.gateway.error.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.HdrHistogram.Histogram;
import org.agrona.IoUtil;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the benchmarks and prints one {@code name value} line per figure. */
@Command(
        name = "bench",
        description = "Time the engine and the whole appliance beside their floors, on a simulated market.",
        footer = {"", "Example: levelwire bench --quick"})
public final class BenchCommand extends Subcommand {
    /** The benchmarks, in the order in which they run. A cold start needs a JVM that has run nothing else. */
    enum Part {
        COLD,
        WARMED,
        TICK,
        INLINE,
        LATENCY,
        THROUGHPUT,
        WALL,
        FX,
        QUOTES,
        MIX,
        CALCULATOR,
        HISTORY,
        ORDER,
        FAMILY,
        HUGE,
        STALLS,
        SILENCE,
        LOAD,
        RETRANSMIT,
        FIX,
        VENUES,
        YEAR,
        CLUSTER
    }

    @Option(names = "--quick", description = "Run only tick, inline, latency and throughput, and briefly.")
    boolean quick;

    @Option(names = "--only", paramLabel = "PART", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
    Set<Part> only = EnumSet.noneOf(Part.class);

    @Option(names = "--ticks", paramLabel = "N", description = "How many ticks the throughput is measured over.")
    @Nullable
    Long ticks;

    @Option(
            names = "--indices",
            paramLabel = "N",
            description = "How many indices close, or are changed, beside the one whose silence is measured.")
    int indices = 5_000;

    @Option(names = "--folder", paramLabel = "DIR", description = "Instead, time the engine on this folder's ticks.")
    @Nullable
    Path folder;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw the latency by percentile, as SVG.")
    @Nullable
    Path plot;

    @Override
    protected void run() throws IOException {
        if (ticks != null && ticks < 1) {
            throw new BadInputException("--ticks is not above zero", "give a number such as 10000000");
        }
        if (indices < 1 || indices >= IndexRegistry.LIMIT) {
            throw new BadInputException(
                    "--indices is not from 1 to " + (IndexRegistry.LIMIT - 1), "give a number such as 10000");
        }
        if (only.size() > 1 && (only.contains(Part.COLD) || only.contains(Part.WARMED))) {
            throw new BadInputException("a start can only be measured in a new JVM", "give cold or warmed alone");
        }
        FigureReport report = new FigureReport(out());
        if (folder != null) {
            report.print("folder_ns_per_tick", 1, FolderCost.nsPerTick(folder, problems()));
            return;
        }
        for (Part part : only.isEmpty()
                ? EnumSet.range(Part.TICK, quick ? Part.THROUGHPUT : Part.CLUSTER)
                : EnumSet.copyOf(only)) {
            err().println("levelwire: measuring " + part.name().toLowerCase(Locale.ROOT));
            switch (part) {
                case COLD -> report.percentiles("cold_start", Latency.atStart(false));
                case WARMED -> report.percentiles("warmed_start", Latency.atStart(true));
                case TICK -> tick(report);
                case INLINE -> inline(report);
                case WALL -> wall(report);
                case LATENCY -> latency(report);
                case THROUGHPUT -> throughput(report);
                case FX -> fx(report);
                case QUOTES -> quotes(report);
                case MIX -> mix(report);
                case CALCULATOR -> calculator(report);
                case HISTORY -> history(report);
                case ORDER -> order(report);
                case FAMILY -> family(report);
                case HUGE -> huge(report);
                case STALLS -> stalls(report);
                case SILENCE -> silence(report);
                case LOAD -> load(report);
                case FIX -> fix(report);
                case RETRANSMIT -> retransmit(report);
                case VENUES -> VenueCost.measure(quick, report::print);
                case YEAR -> year(report);
                case CLUSTER -> ClusterLatency.measure().forEach(report::percentiles);
            }
        }
    }

    private void tick(FigureReport report) {
        TickCost cost = TickCost.measure(quick);
        report.print("engine_ns_per_tick", 1, cost.engineNs());
        report.print("floor_ns_per_tick", 1, cost.floorNs());
        report.print("engine_to_floor_ratio", 2, cost.engineNs() / cost.floorNs());
        report.print("batch_ns_per_tick", 1, cost.batchNs());
        report.print("batch_to_floor_ratio", 2, cost.batchNs() / cost.floorNs());
        report.print("publishing_ns_per_tick", 1, cost.publishingNs());
        report.print("publishing_to_floor_ratio", 2, cost.publishingNs() / cost.floorNs());
        report.print("engine_allocated_bytes_per_tick", 3, cost.allocatedBytes());
    }

    private void inline(FigureReport report) {
        report.percentiles("inline", atUsualRate(TimeSource.FEED, true));
        report.percentiles(
                "floor_inline",
                requireNonNull(Latency.ofFloor(true, List.of(Latency.USUAL_RATE), latencySeconds())
                        .get(Latency.USUAL_RATE)));
    }

    /** The echo has no clock, so these have the floors of feed time. */
    private void wall(FigureReport report) {
        report.percentiles("wall_inline", atUsualRate(TimeSource.WALL, true));
        report.percentiles("wall_latency", atUsualRate(TimeSource.WALL, false));
    }

    private Histogram atUsualRate(TimeSource time, boolean inline) {
        return requireNonNull(Latency.ofAppliance(time, inline, List.of(Latency.USUAL_RATE), latencySeconds())
                .get(Latency.USUAL_RATE));
    }

    private int latencySeconds() {
        return quick ? 2 : 5;
    }

    private void latency(FigureReport report) throws IOException {
        List<Integer> rates = quick ? List.of(Latency.USUAL_RATE) : List.of(10_000, Latency.USUAL_RATE, 250_000);
        int seconds = latencySeconds();
        Map<Integer, Histogram> ours = Latency.ofAppliance(TimeSource.FEED, false, rates, seconds);
        Map<Integer, Histogram> floor = Latency.ofFloor(false, rates, seconds);
        for (int rate : rates) {
            String name = rate == Latency.USUAL_RATE ? "latency" : "latency_at_" + rate;
            report.percentiles(name, requireNonNull(ours.get(rate)));
            report.percentiles("floor_" + name, requireNonNull(floor.get(rate)));
        }
        if (plot != null) {
            Files.writeString(
                    plot,
                    PercentilePlot.of(
                            requireNonNull(ours.get(Latency.USUAL_RATE)),
                            requireNonNull(floor.get(Latency.USUAL_RATE))));
        }
    }

    private void throughput(FigureReport report) {
        Throughput rates = Throughput.measure(Objects.requireNonNullElse(ticks, quick ? 6_000_000L : 20_000_000L));
        report.print("ticks_per_s", 0, rates.appliance());
        report.print("floor_ticks_per_s", 0, rates.floor());
        report.print("replay_ticks_per_s", 0, rates.replay());
        report.print("allocated_bytes_per_tick", 4, rates.allocatedBytes());
        report.print("journal_bytes_per_tick", 1, rates.journalBytes());
    }

    private void fx(FigureReport report) {

        report.print("fx_tick_ns_10_members", 1, TickCost.fxTickNs(false, quick));
        report.print("fx_tick_ns_10000_members", 1, TickCost.fxTickNs(true, quick));
    }

    private void quotes(FigureReport report) {
        QuoteCost cost = QuoteCost.measure(Workload.wide(), quick ? 6 : 20);
        report.print("quote_mid_ns", 1, cost.midNs());
        report.print("quote_bid_ask_mid_ns", 1, cost.bidAskMidNs());
        report.print("quote_bid_ask_mid_to_mid_ratio", 2, cost.bidAskMidNs() / cost.midNs());
        report.print("quote_allocated_bytes", 3, cost.allocatedBytes());
    }

    private void mix(FigureReport report) throws IOException {
        Path scratch = Files.createTempDirectory("levelwire-bench-");
        try {
            MixedFolder.write(scratch);
            report.print("mix_ns_per_tick", 1, FolderCost.nsPerTick(scratch, problems()));
        } finally {
            IoUtil.delete(scratch.toFile(), true);
        }
    }

    private void calculator(FigureReport report) throws IOException {
        CalculatorCost cost = CalculatorCost.measure(Workload.wide(), quick ? 100 : 300);
        report.print("calculator_ns_per_tick", 1, cost.calculatorNs());
        report.print("calculator_engine_ns_per_tick", 1, cost.engineNs());
        report.print("calculator_to_engine_ratio", 2, cost.ratio());
        report.print("calculator_allocated_bytes_per_tick", 3, cost.allocatedBytes());
    }

    private void history(FigureReport report) throws IOException {
        try (HistoryCost cost = new HistoryCost(quick ? 1 : 3)) {
            report.print("calc_20_years_s", 2, cost.calcSeconds(20, false));
            double family = cost.calcSeconds(2, true);
            double single = cost.calcSeconds(2, false);
            report.print("calc_21_series_s", 2, family);
            report.print("calc_1_series_s", 2, single);
            report.print("calc_21_to_1_series_ratio", 2, family / single);
            report.print("first_start_10000_indices_s", 2, cost.firstStartSeconds(10_000));
        }
    }

    private static void order(FigureReport report) throws IOException {
        try (HistoryCost cost = new HistoryCost(1)) {
            HistoryCost.OrderTimes times = cost.orderSeconds(4_000, 2_500, 128);
            report.print("calc_by_symbol_s", 1, times.bySymbolSeconds());
            report.print("calc_by_date_s", 1, times.byDateSeconds());
            report.print("calc_by_symbol_to_by_date_ratio", 2, times.bySymbolSeconds() / times.byDateSeconds());
        }
    }

    private void year(FigureReport report) throws IOException {
        SimulatedYear.Result result = SimulatedYear.run(quick ? 2 * SimulatedYear.MONTH : SimulatedYear.YEAR, 9);
        SimulatedYear.Footprint month = result.month();
        SimulatedYear.Footprint end = result.end();
        report.print("year_closes_equal", 0, result.closes());
        report.print("year_closes_corrected", 0, result.corrected());
        report.print("year_files_archived", 0, result.archivedFiles());
        report.growth("indices", "live", (double) month.indices(), (double) end.indices());
        report.growth("heap", "kib", month.heapBytes() / 1024.0, end.heapBytes() / 1024.0);
        report.growth("restart", "ms", result.monthRestartNs() / 1e6, result.endRestartNs() / 1e6);
        report.growth("journal", "kib", month.journalBytes() / 1024.0, end.journalBytes() / 1024.0);
        report.growth("state", "kib", month.stateBytes() / 1024.0, end.stateBytes() / 1024.0);
    }

    private static void family(FigureReport report) {
        WorkloadScale family = WorkloadScale.measure(Workload.family(2_400));
        report.print("family_ns_per_tick", 1, family.nsPerTick());
        report.print("floor_family_ns_per_tick", 1, family.floorNsPerTick());
        report.print("family_heap_mib", 0, family.heapMib());
        report.print("family_load_s", 1, family.loadSeconds());
    }

    private static void huge(FigureReport report) {
        report.print(
                "wide_ns_per_index_touched",
                2,
                WorkloadScale.measure(Workload.wide()).nsPerIndexTouched());
        WorkloadScale huge = WorkloadScale.measure(Workload.huge());
        report.print("huge_ns_per_index_touched", 2, huge.nsPerIndexTouched());
        report.print("huge_heap_mib", 0, huge.heapMib());
        report.print("huge_load_s", 1, huge.loadSeconds());
        // 250,005 series.
        report.print(
                "huge_family_heap_mib",
                0,
                WorkloadScale.measure(Workload.family(11_905)).heapMib());
    }

    private static void stalls(FigureReport report) {
        CycleCost cycle = CycleCost.measure(Workload.huge());
        report.print("point_whole_us", 0, cycle.wholeNs() / 1e3);
        report.print("point_slice_us", 0, cycle.sliceNs() / 1e3);
        report.print("point_longest_slice_us", 0, cycle.longestSliceNs() / 1e3);
        List<Histogram> runs = Latency.whenDisturbed(Workload.huge(), Latency.USUAL_RATE);
        report.percentiles("huge_calm", runs.get(0));
        report.percentiles("huge_across_point", runs.get(1));
        report.percentiles("huge_during_snapshot", runs.get(2));
    }

    private void fix(FigureReport report) throws IOException {
        FixFanOut.Result result = FixFanOut.measure(latencySeconds());
        report.print("fix_outputs", 0, (double) result.outputs());
        report.print("fix_outputs_missing", 0, (double) result.missing());
        report.print("fix_updates", 0, (double) result.updates());
        report.print("fix_clients_current", 0, (double) result.current());
    }

    private void retransmit(FigureReport report) {
        RetransmissionCost.Result result = RetransmissionCost.measure(latencySeconds());
        report.percentiles("retransmit_calm", result.calm());
        report.percentiles("retransmit", result.retransmitting());
        report.print(
                "retransmit_to_calm_p50_ratio",
                2,
                (double) result.retransmitting().getValueAtPercentile(50)
                        / result.calm().getValueAtPercentile(50));
        report.print("retransmit_mib_per_s", 1, result.bytesPerSecond() / (1 << 20));
    }

    private void load(FigureReport report) {
        for (LoadSilence.Stretch stretch : LoadSilence.measure(indices)) {
            report.print("load_" + stretch.name() + "_silence_ms", 1, stretch.silenceNs() / 1e6);
            report.print("load_" + stretch.name() + "_longest_cycle_ms", 1, stretch.longestCycleNs() / 1e6);
            report.print("load_" + stretch.name() + "_takes_ms", 0, stretch.takesNs() / 1e6);
        }
    }

    private void silence(FigureReport report) {
        for (TimeSource time : List.of(TimeSource.FEED, TimeSource.WALL)) {
            String prefix = time == TimeSource.WALL ? "wall_" : "";
            CloseSilence.Result result = CloseSilence.measure(indices, time);
            report.print(prefix + "silence_calm_ms", 1, result.calmNs() / 1e6);
            report.print(prefix + "silence_across_close_ms", 1, result.acrossCloseNs() / 1e6);
            report.print(prefix + "silence_across_day_start_ms", 1, result.acrossDayStartNs() / 1e6);
            report.print(prefix + "heartbeat_gap_ms", 1, result.heartbeatGapNs() / 1e6);
            report.print(prefix + "close_takes_ms", 0, result.closeTakesNs() / 1e6);
            report.print(prefix + "day_start_takes_ms", 0, result.dayStartTakesNs() / 1e6);
        }
    }
}
