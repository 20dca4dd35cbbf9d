package io.levelwire.benchmarks.cli;

import io.levelwire.benchmarks.tick.FxTickCost;
import io.levelwire.benchmarks.tick.TickCost;
import io.levelwire.gateway.cli.Subcommand;
import java.math.BigDecimal;
import java.math.RoundingMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the benchmarks and prints one {@code name value} line per figure. */
@Command(
        name = "bench",
        description = "Time the engine beside a bare loop, on a simulated market.",
        footer = {"", "Example: levelwire bench --quick"})
public final class BenchCommand extends Subcommand {
    @Option(names = "--quick", description = "Take seconds instead of a minute, for rougher figures.")
    boolean quick;

    @Override
    protected void run() {
        err().println("levelwire: timing ticks on 10,000 simulated instruments in 1,000 indices, for about "
                + (quick ? "20 seconds" : "a minute"));
        TickCost cost = TickCost.measure(quick);
        print("engine_ns_per_tick", 1, cost.engineNs());
        print("floor_ns_per_tick", 1, cost.floorNs());
        print("engine_to_floor_ratio", 2, cost.engineNs() / cost.floorNs());
        print("allocated_bytes_per_tick", 3, cost.allocatedBytes());
        FxTickCost fx = FxTickCost.measure(quick);
        print("fx_tick_ns_10_members", 1, fx.smallNs());
        print("fx_tick_ns_10000_members", 1, fx.largeNs());
    }

    private void print(String name, int decimals, double value) {
        out().println(name + " "
                + BigDecimal.valueOf(value)
                        .setScale(decimals, RoundingMode.HALF_UP)
                        .toPlainString());
    }
}
