package io.levelwire.benchmarks.tick;

import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.gateway.cli.Subcommand;
import java.util.Locale;
import picocli.CommandLine.Command;

/** Exists only in a build with the {@code esper} profile. */
@Command(
        name = "bench-esper",
        description = "Time the engine beside Esper, on the wide workload.",
        footer = {"", "Example: levelwire bench-esper"})
public final class EsperCommand extends Subcommand {
    @Override
    protected void run() {
        Workload wide = Workload.wide();
        double engineNs = LapTimer.nsPerTick(new EngineLoop(wide), wide, 101);
        double esperNs = LapTimer.nsPerTick(new EsperLoop(wide), wide, 11);
        out().printf(
                        Locale.ROOT,
                        "engine_ns_per_tick %.1f%nesper_ns_per_tick %.1f%nesper_to_engine_ratio %.1f%n",
                        engineNs,
                        esperNs,
                        esperNs / engineNs);
    }
}
