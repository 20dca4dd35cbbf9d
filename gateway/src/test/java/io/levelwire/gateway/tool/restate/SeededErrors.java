package io.levelwire.gateway.tool.restate;

import io.levelwire.gateway.rig.Places;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A folder, a copy of it with seeded mistakes in its closes, actions and ticks, and the files that put those right. */
final class SeededErrors {
    final Path right;
    final Path wrong;

    private final Path scratch;
    private final Random random;
    private int batches;

    SeededErrors(Path scratch, long seed) {
        this.scratch = scratch;
        random = new Random(seed);
        right = Places.rulebooks(scratch.resolve("right"));
        // Tick files and the TWAP index, whose closes they reach, are otherwise only there on the last two days.
        Places.write(
                right.resolve("ticks-early.csv"),
                "time,symbol,last\n"
                        + Stream.of("05", "06", "07")
                                .flatMap(day -> Stream.of("22", "25", "28")
                                        .map(minute -> "2023-12-" + day + "T15:" + minute + ":00-05:00,ESZ2023,45"
                                                + minute + ".25\n"))
                                .collect(Collectors.joining()));
        addActions();
        wrong = Places.copy(right, scratch.resolve("wrong"));
    }

    /** Spoils some rows dated in a span, and returns the options that correct them. */
    List<Object> make(String from, String to) {
        List<Object> options = new ArrayList<>();
        batches++;
        corrupt("closes.csv", "--closes", "price", from, to, 4, options);
        corrupt("actions-more.csv", "--actions", "amount", from, to, 2, options);
        corrupt("ticks-early.csv", "--ticks", "last", from, to, 1, options);
        return options;
    }

    /** Dividends and splits of constituents, some of them on one day, where their order counts. */
    private void addActions() {
        List<String> constituents = Places.read(right.resolve("compositions.csv"))
                .lines()
                .skip(1)
                .map(row -> row.split(",", -1)[2])
                .distinct()
                .toList();
        Set<String> rows = new TreeSet<>();
        for (String day : List.of("01", "04", "06", "07", "11", "12", "13", "14")) {
            String symbol = constituents.get(random.nextInt(constituents.size()));
            rows.add("2023-12-" + day + "," + symbol + ",special_dividend,0." + (1 + random.nextInt(9)) + ",,");
            if (random.nextBoolean()) {
                rows.add("2023-12-" + day + "," + symbol + ",split,,1," + (2 + random.nextInt(3)));
            }
        }
        Places.write(
                right.resolve("actions-more.csv"),
                "date,symbol,type,amount,held,new\n" + String.join("\n", rows) + "\n");
    }

    /** A spoiled row is missing, or has another number. An action that is followed by another of its day only has the latter. */
    private void corrupt(
            String name, String option, String column, String from, String to, int count, List<Object> options) {
        List<String> rows =
                new ArrayList<>(Places.read(wrong.resolve(name)).lines().toList());
        int at = List.of(rows.get(0).split(",", -1)).indexOf(column);
        List<String> candidates = new ArrayList<>(rows.stream()
                .skip(1)
                .filter(row -> row.compareTo(from) >= 0 && row.compareTo(to) < 0)
                .toList());
        Collections.shuffle(candidates, random);
        List<String> chosen = candidates.stream()
                .limit(random.nextInt(count + 1) + (option.equals("--closes") ? 1 : 0))
                .sorted()
                .toList();
        for (String row : chosen) {
            String[] cells = row.split(",", -1);
            if (cells[at].isEmpty() || (random.nextBoolean() && !option.equals("--actions"))) {
                rows.remove(row);
            } else {
                cells[at] = new BigDecimal(cells[at])
                        .multiply(new BigDecimal("1.25"))
                        .toPlainString();
                rows.set(rows.indexOf(row), String.join(",", cells));
            }
        }
        if (!chosen.isEmpty()) {
            Path fix = scratch.resolve(batches + "-" + name);
            Places.write(wrong.resolve(name), String.join("\n", rows) + "\n");
            Places.write(fix, rows.get(0) + "\n" + String.join("\n", chosen) + "\n");
            options.addAll(List.of(option, fix));
        }
    }
}
