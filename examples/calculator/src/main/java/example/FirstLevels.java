package example;

import io.levelwire.gateway.calculator.ConstituentWeight;
import io.levelwire.gateway.calculator.IndexCalculator;
import io.levelwire.gateway.calculator.IndexHandle;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;

/** A level, a scenario, a weight and a cycle, on simulated prices. Run it from the directory that has {@code examples}. */
public final class FirstLevels {
    private FirstLevels() {}

    public static void main(String[] args) {
        IndexCalculator calculator = IndexCalculator.atLastClose(Path.of("examples/first"));
        IndexHandle first = calculator.index("FIRST");
        long nowNs = Instant.parse("2025-06-05T13:45:00Z").getEpochSecond() * 1_000_000_000L;
        calculator.trade(nowNs, "ALDER", 52.00);
        System.out.printf(Locale.ROOT, "%.2f %s%n", first.level(), first.status());
        System.out.printf(Locale.ROOT, "%.2f if BIRCH were at 20%n", first.levelAt("BIRCH", 20));
        ConstituentWeight alder = first.weights().get(0);
        System.out.printf(Locale.ROOT, "%s weighs %.4f%n", alder.symbol(), alder.weight());
        calculator.listen((index, trigger) -> System.out.println(index.id() + " " + index.level()));
        calculator.advanceTo(nowNs + Duration.ofMinutes(15).toNanos());
    }
}
