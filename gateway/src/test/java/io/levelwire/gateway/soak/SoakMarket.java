package io.levelwire.gateway.soak;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A simulated market with an equity index, and a futures index that rolls every day. It is written a close at a time. */
final class SoakMarket {
    static final int TICKS_PER_CLOSE = 1000;
    static final List<String> INDICES = List.of("STOCKS", "FUTURES");

    private static final LocalDate BASE_DATE = LocalDate.of(2025, 6, 2);
    private static final Duration PLAYING_TIME = Duration.ofSeconds(2);

    private final Path folder;
    private final Path played;
    private final Random random;
    private final List<LocalDate> closeDates = new ArrayList<>();
    private LocalDate date = next(BASE_DATE);
    private List<Object> feedArguments = List.of();

    SoakMarket(Path scratch, Random random) throws IOException {
        this.random = random;
        folder = Files.createDirectory(scratch.resolve("folder"));
        played = scratch.resolve("played");
        String terms = "interval = 'tick'\nbase_date = " + BASE_DATE + "\nbase_level = 100\nmax_age = '24h'\n";
        Places.write(
                folder.resolve("indices.toml"),
                "[[index]]\nid = 'STOCKS'\ntype = 'equity'\n" + terms
                        + "[[index]]\nid = 'FUTURES'\ntype = 'futures'\nroot = 'ES'\nmonths = 'HMUZ'\nroll = 'daily'\n"
                        + terms);
        Places.write(
                folder.resolve("compositions.csv"),
                "date,basket,symbol,shares\n" + BASE_DATE + ",STOCKS,A,1000\n" + BASE_DATE + ",STOCKS,B,500\n");
        Places.write(folder.resolve("closes.csv"), closes(BASE_DATE));
        Places.copy(folder, played);
    }

    Path folder() {
        return folder;
    }

    /** Writes the files from noon of one business day to noon of the next. */
    void writeNextClose() {
        LocalDate next = next(date);
        Instant noon = date.atTime(LocalTime.NOON).toInstant(ZoneOffset.UTC);
        Duration span = Duration.ofDays(next.toEpochDay() - date.toEpochDay());
        List<String> symbols = symbols(date);
        StringBuilder ticks = new StringBuilder("time,symbol,last\n");
        for (int tick = 0; tick < TICKS_PER_CLOSE; tick++) {
            ticks.append(noon.plus(span.multipliedBy(tick).dividedBy(TICKS_PER_CLOSE)) + ","
                    + symbols.get(random.nextInt(symbols.size())) + "," + price() + "\n");
        }
        Path tickFile = played.resolve("ticks-" + date + ".csv");
        Path closeFile = played.resolve("closes-" + date + ".csv");
        Places.write(tickFile, ticks.toString());
        Places.write(closeFile, closes(date));
        feedArguments = List.of(
                tickFile,
                closeFile,
                "--source",
                1,
                "--first-sequence",
                ticks() + 1,
                "--speed",
                span.dividedBy(PLAYING_TIME));
        closeDates.add(date);
        date = next;
    }

    /** Returns the arguments with which {@code feed} plays the latest files. */
    List<Object> feedArguments() {
        return feedArguments;
    }

    long ticks() {
        return (long) TICKS_PER_CLOSE * closeDates.size();
    }

    List<LocalDate> closeDates() {
        return closeDates;
    }

    /** Returns a closes file that changes the latest close of {@code STOCKS}, and no other. */
    String correctedClose() {
        return "date,symbol,price\n" + closeDates.get(closeDates.size() - 1) + ",A,120\n";
    }

    /** Returns the closes after the base date as {@code calc} prints them: date, index and level. */
    List<String> calculatedCloses() {
        return Outcome.of("calc", played).lines().stream()
                .filter(row -> closeDates.stream().anyMatch(day -> row.startsWith(day + ",")))
                .map(row -> row.substring(0, row.lastIndexOf(',')))
                .toList();
    }

    private String closes(LocalDate day) {
        return symbols(day).stream()
                .map(symbol -> day + "," + symbol + "," + price() + "\n")
                .collect(Collectors.joining("", "date,symbol,price\n", ""));
    }

    private BigDecimal price() {
        return BigDecimal.valueOf(9_500 + random.nextInt(1_000), 2);
    }

    /** Two shares, and the contracts of this quarter and the next two. */
    private static List<String> symbols(LocalDate day) {
        Stream<String> contracts = Stream.of(day, day.plusMonths(3), day.plusMonths(6))
                .map(later -> "ES" + "HMUZ".charAt((later.getMonthValue() - 1) / 3) + later.getYear());
        return Stream.concat(Stream.of("A", "B"), contracts).toList();
    }

    private static LocalDate next(LocalDate day) {
        return day.plusDays(day.getDayOfWeek() == DayOfWeek.FRIDAY ? 3 : 1);
    }
}
