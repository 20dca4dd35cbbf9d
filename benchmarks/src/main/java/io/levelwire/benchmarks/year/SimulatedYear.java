package io.levelwire.benchmarks.year;

import io.levelwire.benchmarks.venue.LiveHeap;
import io.levelwire.engine.calendar.StandardCalendars;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.sequencer.Replay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.IoUtil;

/**
 * Operates one journal for many business days in feed time, and compares its end with its first month.
 *
 * <p>Each day has a load of the whole folder, ticks, closes, a snapshot and archiving. Each week has a launch, a retirement
 * and a correction, and each month a rebalance, a corrected composition and a restart.
 */
public final class SimulatedYear {
    /** The business days of a month. */
    public static final int MONTH = 21;

    /** The business days of a year. */
    public static final int YEAR = 12 * MONTH;

    /**
     * What the appliance takes at one time.
     *
     * @param heapBytes the live heap while it runs, less that once it has stopped
     * @param journalBytes the mean of the week's sizes after archiving, snapshots included
     * @param stateBytes the size of the engine's state, before a snapshot compresses it
     */
    public record Footprint(long indices, long heapBytes, long journalBytes, long stateBytes) {}

    /** The figures of a run whose closes were those of {@code calc}. */
    public record Result(
            Footprint month,
            Footprint end,
            long monthRestartNs,
            long endRestartNs,
            int closes,
            int corrected,
            int archivedFiles) {}

    private static final LocalDate FIRST_DAY = LocalDate.of(2024, 1, 2);
    private static final int WEEK = 5;
    private static final int REBALANCE_DAY = 10;
    private static final int AMENDMENT_DAY = 14;
    private static final int PAST_DAYS = 7;

    private static final String PROFILE = """
            pin = false
            warm_up = false
            roll_mib = 1
            snapshot_interval = "24h"
            aeron_dir = '%s'
            """;

    private final TradingCalendar calendar = StandardCalendars.named("NYSE").orElseThrow();
    private final FolderText scratch;
    private final FolderText folder;
    private final Path journal;
    private final String profile;
    private final YearMarket market;
    private final YearIndices indices;
    private final OperatedAppliance appliance;
    private final JournaledCloses published;

    /** The rows of closes that were fed wrong and are still to be corrected, and what they should have been. */
    private String wrongCloses = "";

    private String rightCloses = "";

    /** The same of a composition. */
    private String wrongComposition = "";

    private String rightComposition = "";

    private int archivedFiles;

    private SimulatedYear(Path directory, Path driver) {
        scratch = new FolderText(directory);
        folder = new FolderText(directory.resolve("folder"));
        journal = directory.resolve("journal");
        profile = scratch.write("profile.toml", PROFILE.formatted(driver));
        market = new YearMarket(folder, FIRST_DAY);
        indices = new YearIndices(folder, market, FIRST_DAY);
        appliance = new OperatedAppliance(folder.directory(), journal, profile);
        published = new JournaledCloses(journal, scratch);
    }

    /**
     * Runs so many business days, which must be more than a month's.
     *
     * @param restarts how many restarts of each journal the median is taken over
     * @throws DifferenceException if a command fails, or a close is not that of {@code calc}
     */
    public static Result run(int days, int restarts) throws IOException {
        Path directory = Files.createTempDirectory("levelwire-bench-");
        Path driver = Profile.read(Profile.DEFAULT, new ProblemReport(line -> {}))
                .channels()
                .withPrivateDriver()
                .directory();
        Runnable cleanUp = () -> Stream.of(directory, driver).forEach(path -> IoUtil.delete(path.toFile(), true));
        Runtime.getRuntime().addShutdownHook(new Thread(cleanUp));
        try {
            return new SimulatedYear(directory, driver).operate(days, restarts);
        } finally {
            cleanUp.run();
        }
    }

    private Result operate(int days, int restarts) throws IOException {
        Path monthCopy = scratch.directory().resolve("month");
        market.announce(0, date(1));
        folder.append("closes.csv", market.closes(FIRST_DAY));
        Footprint month = operate(1, MONTH, days);
        JournalFiles.copy(journal, monthCopy);
        Footprint end = operate(MONTH + 1, days, days);
        published.read();
        int closes = published.compare(appliance.run("calc", folder.directory().toString()), indices.lives());

        // In turns, so that the JIT and the machine's other work favour neither.
        long[] monthNs = new long[restarts];
        long[] endNs = new long[restarts];
        for (int i = 0; i < restarts; i++) {
            monthNs[i] = restartNs(monthCopy);
            endNs[i] = restartNs(journal);
        }
        return new Result(month, end, median(monthNs), median(endNs), closes, published.corrected(), archivedFiles);
    }

    /** Starts the appliance, runs it from one day to another, and stops it. */
    private Footprint operate(int from, int to, int lastDay) throws IOException {
        long journalBytes = 0;
        long runningHeap;
        try (appliance) {
            appliance.start();
            for (int day = from; day <= to; day++) {
                if (day > from && day % MONTH == 1) {
                    appliance.close();
                    appliance.start();
                }
                operateDay(day, day + WEEK <= lastDay);
                journalBytes += day > to - WEEK ? JournalFiles.usedBytes(journal) : 0;
            }
            runningHeap = LiveHeap.bytes();
        }
        return new Footprint(
                indices.live(),
                runningHeap - LiveHeap.bytes(),
                journalBytes / Math.min(WEEK, to - from + 1),
                Replay.recover(journal, line -> {}).engine().snapshot().length);
    }

    private void operateDay(int day, boolean mayErr) {
        LocalDate date = date(day);
        market.advance();
        if (!wrongComposition.isEmpty()) {
            correct("compositions", YearMarket.COMPOSITIONS_HEADER, wrongComposition, rightComposition);
            wrongComposition = "";
        }
        if (day % WEEK == 0 && day > PAST_DAYS) {
            appliance.ctl("retire", indices.retire(date(day - 1)));
            indices.launch(date(day - PAST_DAYS), date);
        }
        if (day % MONTH == REBALANCE_DAY) {
            market.replaceShares(date);
            rightComposition = indices.rebalance(date);
            // One share count gains a digit.
            wrongComposition = mayErr ? rightComposition.replaceFirst("\n", "0\n") : "";
            if (mayErr) {
                folder.replace("compositions.csv", rightComposition, wrongComposition);
            }
        }
        if (day % MONTH == AMENDMENT_DAY) {
            indices.amend(date(day + 2));
        }
        market.announce(day, date(day + 1));
        appliance.ctl("load", folder.directory().toString());
        if (day % WEEK == 4 && !wrongCloses.isEmpty()) {
            correct("closes", YearMarket.CLOSES_HEADER, wrongCloses, rightCloses);
            wrongCloses = "";
        }

        String closes = market.closes(date);
        if (day % WEEK == 2 && mayErr) {
            // Ten prices gain a leading digit.
            rightCloses = closes.lines().limit(10).map(row -> row + "\n").collect(Collectors.joining());
            wrongCloses = rightCloses.replaceAll(",([0-9.]+\n)", ",1$1");
            closes = closes.replace(rightCloses, wrongCloses);
        }
        appliance.feed(
                scratch.write("ticks.csv", market.ticks(date)),
                scratch.write("closes.csv", YearMarket.CLOSES_HEADER + closes));
        folder.append("closes.csv", closes);

        appliance.run("snapshot", journal.toString());
        published.read();
        archivedFiles += (int) appliance
                .run(
                        "archive",
                        journal.toString(),
                        "--to",
                        scratch.directory().resolve("archive").toString())
                .lines()
                .count();
    }

    /** Corrects rows of a file in the appliance, loads the folder while it still has them, and then mends that. */
    private void correct(String file, String header, String wrong, String right) {
        Path correction = scratch.directory().resolve("correction");
        appliance.run(
                "restate",
                journal.toString(),
                "--" + file,
                scratch.write("right.csv", header + right),
                "--correction",
                correction.toString());
        appliance.ctl("correct", correction.toString());
        IoUtil.delete(correction.toFile(), false);
        appliance.ctl("load", folder.directory().toString());
        folder.replace(file + ".csv", wrong, right);
    }

    private long restartNs(Path recovered) {
        try (OperatedAppliance restarted = new OperatedAppliance(folder.directory(), recovered, profile)) {
            return restarted.start();
        }
    }

    private LocalDate date(int day) {
        return calendar.shift(FIRST_DAY, day);
    }

    private static long median(long[] values) {
        Arrays.sort(values);
        return values[values.length / 2];
    }
}
