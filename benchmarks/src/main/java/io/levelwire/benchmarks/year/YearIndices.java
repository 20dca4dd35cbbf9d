package io.levelwire.benchmarks.year;

import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The folder's indices: families that stay all year, and three places in which each launch replaces the index before. */
final class YearIndices {
    /** The days from which an index must have published closes, and after which it must not. */
    record Life(LocalDate first, LocalDate last) {}

    private static final String FILE = "indices.toml";
    private static final int FAMILIES = 8;

    /** A launch is in turn an index on a new basket, a new series on an old basket, and a derived index. */
    private static final int KINDS = 3;

    private final FolderText folder;
    private final YearMarket market;
    private final Map<String, Life> lives = new LinkedHashMap<>();
    private final Set<String> baskets = new LinkedHashSet<>();
    private int launches;
    private boolean amended;

    YearIndices(FolderText folder, YearMarket market, LocalDate first) {
        this.folder = folder;
        this.market = market;
        for (int family = 0; family < FAMILIES; family++) {
            String basket = family(family);
            addBasket(basket, first);
            define(basket + "-PR", first, first, equity(basket, "price", "USD"));
            define(basket + "-GR", first, first, equity(basket, "gross", "USD"));
            define(basket + "-NR", first, first, equity(basket, "net", "EUR"));
        }
        define("FUTURES", first, first, "methodology = 'sp-500-futures'\ninterval = '60s'\n");
        define("RISK", first, first, "type = 'decrement'\nunderlying = 'B0-GR'\npercent = 5\n");
        for (int kind = 0; kind < KINDS; kind++) {
            launch(first, first);
        }
    }

    /** Returns the name of one of the baskets that stay. */
    static String family(int number) {
        return "B" + number % FAMILIES;
    }

    Map<String, Life> lives() {
        return lives;
    }

    /** Returns how many indices have not been retired. */
    long live() {
        return lives.values().stream()
                .filter(life -> life.last().equals(LocalDate.MAX))
                .count();
    }

    /** Adds an index whose first live close is today's. */
    void launch(LocalDate baseDate, LocalDate today) {
        String id = "L" + launches;
        String keys =
                switch (launches % KINDS) {
                    case 0 -> equity(id, "gross", "USD");
                    case 1 -> equity(family(launches), "gross", "EUR");
                    default -> "type = 'leveraged'\nfactor = 2\nunderlying = '" + family(launches) + "-PR'\n";
                };
        if (launches++ % KINDS == 0) {
            addBasket(id, baseDate);
        }
        define(id, baseDate, today, keys);
    }

    /** Returns the index that the next launch replaces, and notes its last close. It stays in the folder. */
    String retire(LocalDate lastClose) {
        String id = "L" + (launches - KINDS);
        lives.put(id, new Life(Objects.requireNonNull(lives.get(id)).first(), lastClose));
        baskets.remove(id);
        return id;
    }

    /** Gives the basket of every live index a new composition, and returns the rows of the first. */
    String rebalance(LocalDate date) {
        List<String> compositions =
                baskets.stream().map(basket -> market.composition(basket, date)).toList();
        folder.append("compositions.csv", String.join("", compositions));
        return compositions.get(0);
    }

    /** Changes the close and the cadence of every equity index from a date, or changes them back. */
    void amend(LocalDate from) {
        amended = !amended;
        folder.replace(FILE, "before = '300s'", "before = '300s', " + from + (amended ? " = '240s'" : " = '300s'"));
        folder.replace(
                FILE, "before = 16:00:00", "before = 16:00:00, " + from + (amended ? " = 15:55:00" : " = 16:00:00"));
    }

    private void addBasket(String basket, LocalDate date) {
        baskets.add(basket);
        folder.append("compositions.csv", market.composition(basket, date));
    }

    private void define(String id, LocalDate baseDate, LocalDate first, String keys) {
        lives.put(id, new Life(first, LocalDate.MAX));
        folder.append(
                FILE,
                "[[index]]\nid = '" + id + "'\nbase_date = " + baseDate + "\nbase_level = 1000\ndecimals = 6\n" + keys
                        + "\n");
    }

    private static String equity(String basket, String returnType, String currency) {
        return """
                type = 'equity'
                basket = '%s'
                return = '%s'
                currency = '%s'
                calendar = 'NYSE'
                timezone = 'America/New_York'
                open = 09:30:00
                close = { before = 16:00:00 }
                interval = { before = '300s' }
                withholding = { US = 0.30 }
                """.formatted(basket, returnType, currency);
    }
}
