package io.levelwire.benchmarks.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aeron.CommonContext;
import io.levelwire.engine.calendar.StandardCalendars;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.runtime.ChildProcess;
import io.levelwire.gateway.runtime.Profile;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.agrona.IoUtil;

/** The wall time of whole commands, each in a new JVM as a user runs it, on folders in a temporary directory. */
public final class HistoryCost implements AutoCloseable {
    private static final int FAMILY_SERIES = HistoryFolder.CURRENCIES.size() * HistoryFolder.RETURN_TYPES.size();

    private static final Pattern CLOSE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d,");

    private final Path scratch;
    private final int runs;

    private interface Run {
        long timeNs() throws IOException;
    }

    /** Each time is the median of this many runs. */
    public HistoryCost(int runs) throws IOException {
        this.runs = runs;
        scratch = Files.createTempDirectory("levelwire-bench-");
    }

    /** Times {@code calc} on a {@link HistoryFolder}. It must print a close for every series on every day. */
    public double calcSeconds(int years, boolean family) throws IOException {
        Path folder = Files.createTempDirectory(scratch, "calc-");
        long closes = (long) HistoryFolder.write(folder, years, family) * (family ? FAMILY_SERIES : 1);
        return medianSeconds(() -> calcNs(folder, closes, List.of(), lines -> {}));
    }

    /** The times of {@code calc} on the same closes in two orders. */
    public record OrderTimes(double bySymbolSeconds, double byDateSeconds) {}

    /** Times {@code calc} on a {@link VendorFolder} in both orders, in a heap of a given size. The levels must agree. */
    public OrderTimes orderSeconds(int symbols, int days, int heapMib) throws IOException {
        Path folder = Files.createTempDirectory(scratch, "order-");
        Set<List<String>> outputs = new HashSet<>();
        Run calc = () -> calcNs(folder, days, List.of("-Xmx" + heapMib + "m"), outputs::add);
        VendorFolder.write(folder, symbols, days, true);
        double bySymbol = medianSeconds(calc);
        VendorFolder.write(folder, symbols, days, false);
        double byDate = medianSeconds(calc);
        if (outputs.size() != 1) {
            throw new IllegalStateException("the order of the closes changed the output of calc");
        }
        return new OrderTimes(bySymbol, byDate);
    }

    /** Times {@code run} on a {@link StartFolder} and a new journal, in wall time, until it takes market data. */
    public double firstStartSeconds(int indices) throws IOException {
        Path folder = Files.createTempDirectory(scratch, "start-");
        TradingCalendar weekdays = StandardCalendars.named("WEEKDAYS").orElseThrow();
        StartFolder.write(folder, indices, weekdays.shift(LocalDate.now(HistoryFolder.ZONE), -1));
        return medianSeconds(() -> {
            Path journal = scratch.resolve("journal");
            Path driver = Path.of(CommonContext.generateRandomDirName());
            long startNs = System.nanoTime();
            Process run = start(
                    List.of(),
                    "run",
                    folder.toString(),
                    "--journal=" + journal,
                    "--aeron-dir=" + driver,
                    "--console=off");
            try (BufferedReader output = run.inputReader(UTF_8)) {
                List<String> lines = new ArrayList<>();
                for (String line = output.readLine(); line != null; line = output.readLine()) {
                    if (line.startsWith("Ready:")) {
                        return System.nanoTime() - startNs;
                    }
                    lines.add(line);
                }
                throw failure("run ended before it was live", lines);
            } finally {
                run.destroy();
                run.onExit().join();
                IoUtil.delete(journal.toFile(), true);
                IoUtil.delete(driver.toFile(), true);
            }
        });
    }

    @Override
    public void close() {
        IoUtil.delete(scratch.toFile(), true);
    }

    private static long calcNs(Path folder, long closes, List<String> moreFlags, Consumer<List<String>> output)
            throws IOException {
        List<String> flags =
                new ArrayList<>(List.of("@" + Profile.shippedDirectory().resolve("batch.options")));
        flags.addAll(moreFlags);
        long startNs = System.nanoTime();
        Process calc = start(flags, "calc", folder.toString());
        try (BufferedReader printed = calc.inputReader(UTF_8)) {
            List<String> lines = printed.lines().toList();
            if (calc.onExit().join().exitValue() != 0
                    || lines.stream()
                                    .filter(line -> CLOSE.matcher(line).lookingAt())
                                    .count()
                            != closes) {
                throw failure("calc did not print its " + closes + " closes", lines);
            }
            long timeNs = System.nanoTime() - startNs;
            output.accept(lines);
            return timeNs;
        }
    }

    private double medianSeconds(Run run) throws IOException {
        long[] timesNs = new long[runs];
        for (int i = 0; i < runs; i++) {
            timesNs[i] = run.timeNs();
        }
        Arrays.sort(timesNs);
        return (double) timesNs[runs / 2] / 1e9;
    }

    /** The child takes this JVM's heap limit and huge pages, and then its command's own flags. */
    private static Process start(List<String> commandFlags, String... arguments) throws IOException {
        List<String> flags = new ArrayList<>();
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(flag -> flag.startsWith("-Xmx") || flag.endsWith("UseTransparentHugePages"))
                .forEach(flags::add);
        flags.addAll(commandFlags);
        return ChildProcess.withJvmFlags(flags, List.of(arguments))
                .redirectErrorStream(true)
                .start();
    }

    private static EnvironmentException failure(String cause, List<String> output) {
        return new EnvironmentException(
                cause + (output.isEmpty() ? "" : ", and ended with: " + output.get(output.size() - 1)),
                "check the machine's free memory and disk");
    }
}
