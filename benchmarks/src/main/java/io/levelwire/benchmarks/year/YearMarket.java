package io.levelwire.benchmarks.year;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A simulated market that adds to an index folder day by day: shares with dividends and splits, two of which are replaced
 * each month, a currency, and a chain of futures.
 */
final class YearMarket {
    static final String CLOSES_HEADER = "date,symbol,price\n";
    static final String COMPOSITIONS_HEADER = "date,basket,symbol,shares\n";

    private static final int SHARES = 200;
    private static final int CONSTITUENTS = 50;
    private static final int REPLACED = 2;
    private static final int DAYS_PER_QUARTER = 63;
    private static final int TICKS_PER_DAY = 2_000;
    private static final long SPLIT_CENTS = 22_000;
    private static final long LOWEST_CENTS = 100;

    private final class Share {
        final int number = listed++;
        final String symbol = "S" + number;
        final LocalDate since;
        long cents = 1_000L + random.nextInt(20_000);
        long dividendCents;
        boolean splits;

        Share(LocalDate since) {
            this.since = since;
            folder.append("instruments.csv", symbol + ",USD,US\n");
        }
    }

    // Random's algorithm is specified, so every JDK simulates the same year.
    private final Random random = new Random(1);
    private final FolderText folder;
    private final List<Share> shares = new ArrayList<>();
    private final List<Share> leavers = new ArrayList<>();
    private int listed;
    private long futureCents = 480_000;
    private long euroRate = 90_000;

    YearMarket(FolderText folder, LocalDate first) {
        this.folder = folder;
        folder.append("instruments.csv", "symbol,currency,country\n");
        folder.append("compositions.csv", COMPOSITIONS_HEADER);
        folder.append("actions.csv", "date,symbol,type,amount,held,new,id\n");
        folder.append("closes.csv", CLOSES_HEADER);
        while (shares.size() < SHARES) {
            shares.add(new Share(first));
        }
    }

    /** Replaces some shares after a day's close. Every basket needs a composition of that date. */
    void replaceShares(LocalDate date) {
        for (int i = 0; i < REPLACED; i++) {
            leavers.add(shares.remove(random.nextInt(shares.size())));
            shares.add(new Share(date));
        }
    }

    /** Returns the rows of a composition, drawn from the shares that had a close on its date and are still listed. */
    String composition(String basket, LocalDate date) {
        List<Share> candidates = new ArrayList<>(shares);
        candidates.removeIf(share -> share.since.isAfter(date));
        Collections.shuffle(candidates, random);
        return candidates.stream()
                .limit(CONSTITUENTS)
                .map(share ->
                        date + "," + basket + "," + share.symbol + "," + (1_000_000 + random.nextInt(9_000_000)) + "\n")
                .collect(Collectors.joining());
    }

    /** Moves every price on by a day, in which the actions that were last announced go ex. */
    void advance() {
        for (Share share : shares) {
            long opening = (share.cents - share.dividendCents) / (share.splits ? 2 : 1);
            share.cents = Math.max(LOWEST_CENTS, moved(opening, 0.015));
        }
        futureCents = moved(futureCents, 0.01);
        euroRate = moved(euroRate, 0.004);
        leavers.clear();
    }

    /** Adds the actions of the next day to the folder. */
    void announce(int day, LocalDate exDate) {
        StringBuilder rows = new StringBuilder();
        for (Share share : shares) {
            share.splits = share.cents > SPLIT_CENTS;
            boolean pays = !share.splits && (day + share.number) % DAYS_PER_QUARTER == 0;
            share.dividendCents = pays ? 1 + share.cents / 200 : 0;
            if (share.splits || pays) {
                String terms = pays ? "dividend," + dollars(share.dividendCents) + ",," : "split,,1,2";
                rows.append(exDate + "," + share.symbol + "," + terms + ",E" + day + "-" + share.number + "\n");
            }
        }
        folder.append("actions.csv", rows.toString());
    }

    /** Returns the rows of the day's closes. */
    String closes(LocalDate date) {
        StringBuilder rows = new StringBuilder();
        Stream.concat(shares.stream(), leavers.stream())
                .forEach(share -> rows.append(date + "," + share.symbol + "," + dollars(share.cents) + "\n"));
        rows.append(date + ",USD/EUR," + BigDecimal.valueOf(euroRate, 5) + "\n");
        for (int ahead = 0; ahead < 2; ahead++) {
            rows.append(date + "," + contract(date, ahead) + "," + dollars(futureCents + 5_000L * ahead) + "\n");
        }
        return rows.toString();
    }

    /** Returns the day's ticks as a file. They lie in the part of the morning that New York trades all year. */
    String ticks(LocalDate date) {
        Instant first = date.atTime(15, 0).toInstant(ZoneOffset.UTC);
        StringBuilder rows = new StringBuilder("time,symbol,last\n");
        rows.append(first + "," + contract(date, 0) + "," + dollars(futureCents) + "\n");
        for (int tick = 0; tick < TICKS_PER_DAY; tick++) {
            Share share = shares.get(random.nextInt(shares.size()));
            rows.append(first.plusMillis(100L * tick) + "," + share.symbol + "," + dollars(moved(share.cents, 0.002))
                    + "\n");
        }
        return rows.toString();
    }

    private long moved(long value, double volatility) {
        return Math.round(value * (1 + volatility * random.nextGaussian()));
    }

    /** Returns the contract that expires in a date's quarter, or so many quarters later. */
    private static String contract(LocalDate date, int quartersAhead) {
        LocalDate later = date.plusMonths(3L * quartersAhead);
        return "ES" + "HMUZ".charAt((later.getMonthValue() - 1) / 3) + later.getYear();
    }

    private static BigDecimal dollars(long cents) {
        return BigDecimal.valueOf(cents, 2);
    }
}
