package io.levelwire.gateway.rig;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.LevelView;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** A simulated market's folder, which is fed, loaded and corrected through the command line while it is kept up to date. */
public final class OperatedFolder {
    /** Indices of each type to launch, beside RUN. NEW's past begins before that of RUN. */
    public static final String LAUNCHED = index("GROSS", "equity", "basket = 'RUN'\nreturn = 'gross'\ncurrency = 'EUR'")
            + index("NEW", "equity", "phase_days = 3\nreturn = 'gross'").replace("06-02", "05-28")
            + index(
                    "TOKYO",
                    "equity",
                    "basket = 'NEW'\ncurrency = 'GBP'\ntimezone = 'Asia/Tokyo'\nopen = 09:00:00\nclose = 15:00:00")
            + index("FUT", "futures", "root = 'ES'\nmonths = 'HMUZ'\nroll_after = [9, 7, 3]")
            + index(
                    "TWAP",
                    "futures",
                    "root = 'ES'\nmonths = 'HMUZ'\nroll_after = [9, 7, 3]\ntwap_from = 13:59:00\ntwap_to = 14:01:00")
            + index("FUTTR", "total-return", "underlying = 'FUT'\nrate = 'BILL'\nconvention = 'tbill'")
            + index("RISK", "risk-control", "underlying = 'RUN'\ntarget = 0.1")
            + index("HEDGE", "hedged", "underlying = 'RUN'\nfx = 'USD/EUR'\nforward = 'USD/EUR@1M'");

    private static final String CLOSES = "date,symbol,price\n";
    private static final String TICKS = "time,symbol,last\n";
    private static final List<String> TRADED = List.of("A", "B", "C", "D", "ESM2025", "ESU2025");

    private final Random random = Seeds.random();
    private final Path scratch;
    private final Function<List<Object>, Outcome> client;
    private LocalDate day = LocalDate.of(2025, 5, 28);
    private int corrections;

    /** Writes RUN and the days through 3 June 2025. The client runs a command that talks to the appliance. */
    public OperatedFolder(Path scratch, Function<List<Object>, Outcome> client) throws IOException {
        this.scratch = scratch;
        this.client = client;
        Files.createDirectories(directory());
        write("indices.toml", index("RUN", "equity", ""));
        write("instruments.csv", "symbol,currency\nA,USD\nB,EUR\nC,GBP\nD,USD\n");
        write("compositions.csv", "date,basket,symbol,shares\n2025-06-02,RUN,A,1000\n2025-06-02,RUN,B,700\n");
        write("actions.csv", "date,symbol,type,amount\n2025-06-05,A,dividend,1\n");
        write("closes.csv", CLOSES + "2024-12-02,BILL,4.2\n");
        write("ticks.csv", TICKS);
        while (day.isBefore(LocalDate.of(2025, 6, 4))) {
            trades();
            closes();
        }
    }

    public static String index(String id, String type, String keys) {
        return "[[index]]\nid = '%s'\ntype = '%s'\nbase_date = 2025-06-02\nbase_level = 1000\ndecimals = 8\ninterval = '1h'\n%s\n"
                .formatted(id, type, keys);
    }

    public Path directory() {
        return scratch.resolve("folder");
    }

    /** Adds {@link #LAUNCHED} to the folder, with the compositions and actions of its past. */
    public void addLaunches() {
        append("indices.toml", LAUNCHED);
        append(
                "compositions.csv",
                "2025-05-28,NEW,A,300\n2025-05-28,NEW,C,900\n2025-06-04,NEW,B,500\n2025-06-04,NEW,C,400\n");
        append("actions.csv", "2025-05-30,C,dividend,2\n");
    }

    /** Feeds the day's trades, and leaves the day open. */
    public void feedTrades() {
        client.apply(List.of("feed", file("fed.csv", TICKS + trades()), "--speed", "max"))
                .lines();
    }

    /** Feeds the day's closes, and runs on until it has closed. */
    public void feedCloses() {
        client.apply(List.of("feed", file("fed.csv", CLOSES + closes()), "--speed", "max", "--finish"))
                .lines();
    }

    public void feedDay() {
        feedTrades();
        feedCloses();
    }

    public Outcome ctl(String verb, Object argument) {
        return client.apply(List.of("ctl", verb, argument, "--reason", "test"));
    }

    public Outcome load() {
        return ctl("load", directory());
    }

    /** Replaces the one row of a file that starts with a text, and returns a file of the new row alone. */
    public Path mend(String name, String start, String rest) {
        List<String> rows =
                read(name).lines().filter(row -> row.startsWith(start)).toList();
        assertThat(rows).hasSize(1);
        replace(name, rows.get(0) + "\n", start + rest + "\n");
        return file("right-" + name, read(name).lines().findFirst().orElseThrow() + "\n" + start + rest + "\n");
    }

    /** Restates a journal, and returns the correction, which must change a close of this index. */
    public Path restate(Path journal, String changed, String option, Path rows) {
        Path correction = scratch.resolve("correction-" + ++corrections);
        assertThat(Outcome.of("restate", journal, option, rows, "--correction", correction)
                        .lines())
                .anyMatch(row -> row.contains("," + changed + ","));
        return correction;
    }

    public void correct(Path journal, String changed, String option, Path rows) {
        assertThat(ctl("correct", restate(journal, changed, option, rows))
                        .lines()
                        .get(0))
                .startsWith("corrected closes");
    }

    /** Checks that a journal's closes, as last corrected, are calc's, and that it has all of those from a date on. */
    public void assertAsCalc(Path journal, String from) {
        NavigableMap<String, String> calculated = new TreeMap<>();
        Outcome.of("calc", directory()).lines().stream()
                .skip(1)
                .map(row -> row.split(","))
                .forEach(row -> calculated.put(row[0] + "," + row[1], row[2]));
        NavigableMap<String, String> published = published(journal);
        assertThat(calculated.tailMap(from)).isNotEmpty();
        assertThat(Stream.concat(published.keySet().stream(), calculated.tailMap(from).keySet().stream())
                        .distinct()
                        .filter(close -> !Objects.equals(published.get(close), calculated.get(close)))
                        .map(close -> close + " is " + published.get(close) + ", and in calc " + calculated.get(close)))
                .isEmpty();
    }

    public String read(String name) {
        return Places.read(directory().resolve(name));
    }

    public void append(String name, String text) {
        write(name, read(name) + text);
    }

    public void replace(String name, String old, String replacement) {
        assertThat(read(name)).contains(old);
        write(name, read(name).replace(old, replacement));
    }

    public void write(String name, String text) {
        Places.write(directory().resolve(name), text);
    }

    private static NavigableMap<String, String> published(Path journal) {
        NavigableMap<String, String> closes = new TreeMap<>();
        LevelView view = new LevelView(new HeardCloses(closes));
        try (JournalCursor entries = JournalCursor.open(journal, mark -> false)) {
            while (entries.next()) {
                if (entries.kind() == EntryKind.OUTPUT) {
                    view.onOutput(entries.buffer(), entries.offset());
                }
            }
        }
        return closes;
    }

    private Path file(String name, String text) {
        Places.write(scratch.resolve(name), text);
        return scratch.resolve(name);
    }

    private String trades() {
        StringBuilder rows = new StringBuilder();
        for (String time : List.of("13:58:00", "14:00:00", "14:02:00")) {
            TRADED.forEach(symbol -> rows.append(day + "T" + time + "Z," + symbol + "," + price(2) + "\n"));
        }
        append("ticks.csv", rows.toString());
        return rows.toString();
    }

    private String closes() {
        StringBuilder rows = new StringBuilder();
        TRADED.forEach(symbol -> rows.append(day + "," + symbol + "," + price(2) + "\n"));
        Stream.of("USD/EUR", "USD/EUR@1M", "GBP/USD")
                .forEach(pair -> rows.append(day + "," + pair + "," + price(4) + "\n"));
        append("closes.csv", rows.toString());
        day = day.plusDays(day.getDayOfWeek() == DayOfWeek.FRIDAY ? 3 : 1);
        return rows.toString();
    }

    private BigDecimal price(int decimals) {
        return BigDecimal.valueOf(10_000 + random.nextInt(300), decimals);
    }
}
