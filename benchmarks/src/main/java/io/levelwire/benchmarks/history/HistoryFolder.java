package io.levelwire.benchmarks.history;

import io.levelwire.engine.calendar.StandardCalendars;
import io.levelwire.engine.calendar.TradingCalendar;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Writes the index folder of a simulated basket of 500 shares: daily closes on the NYSE's calendar, a dividend from four
 * shares in five each quarter, a split whenever a price has run high, and a quarterly rebalance that replaces five shares.
 */
public final class HistoryFolder {
    /** The currencies of a family's series. The shares trade in the first. */
    static final List<String> CURRENCIES = List.of("USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD");

    static final List<String> RETURN_TYPES = List.of("gross", "net", "price");

    static final ZoneId ZONE = ZoneId.of("America/New_York");

    private static final LocalDate END = LocalDate.of(2025, 1, 1);
    private static final int CONSTITUENTS = 500;
    private static final int REPLACED = 5;
    private static final int DAYS_PER_QUARTER = 63;
    private static final long SPLIT_CENTS = 40_000;
    private static final long LOWEST_CENTS = 100;

    // Random's algorithm is specified, so every JDK writes the same folder.
    private final Random random = new Random(1);
    private final List<Share> shares = new ArrayList<>();
    private final double[] rates = {1, 0.9, 0.75, 120, 0.95, 1.3, 1.4};
    private final StringBuilder instruments = new StringBuilder("symbol,currency,country\n");
    private final StringBuilder compositions = new StringBuilder("date,basket,symbol,shares,free_float\n");
    private final StringBuilder actions = new StringBuilder("date,symbol,type,amount,held,new\n");
    private int listed;

    private final class Share {
        final int number = listed++;
        final String symbol = "S" + number;
        long cents = 1_000L + random.nextInt(20_000);
        long count = 10_000_000L + random.nextInt(1_000_000_000);

        Share() {
            instruments.append(symbol).append(",USD,US\n");
        }
    }

    private HistoryFolder() {}

    /**
     * Writes a folder, and returns how many days it has.
     *
     * @param family whether the basket has a series in each return type and currency, or only a gross one in dollars
     */
    public static int write(Path directory, int years, boolean family) throws IOException {
        TradingCalendar calendar = StandardCalendars.named("NYSE").orElseThrow();
        List<LocalDate> days = END.minusYears(years)
                .datesUntil(END)
                .filter(calendar::isBusinessDay)
                .toList();
        HistoryFolder history = new HistoryFolder();
        Files.createDirectories(directory);
        try (Writer closes = Files.newBufferedWriter(directory.resolve("closes.csv"))) {
            closes.write("date,symbol,price\n");
            for (int day = 0; day < days.size(); day++) {
                history.simulate(day, days.get(day).toString(), closes);
            }
        }
        Files.writeString(directory.resolve("indices.toml"), definitions(days.get(0), family));
        Files.writeString(directory.resolve("instruments.csv"), history.instruments);
        Files.writeString(directory.resolve("compositions.csv"), history.compositions);
        Files.writeString(directory.resolve("actions.csv"), history.actions);
        return days.size();
    }

    private void simulate(int day, String date, Writer closes) throws IOException {
        for (Share share : shares) {
            applyActions(share, day, date);
            share.cents = Math.max(LOWEST_CENTS, Math.round(share.cents * (1.0004 + 0.015 * random.nextGaussian())));
        }
        int leavers = 0;
        if (day % DAYS_PER_QUARTER == 0) {
            leavers = day == 0 ? 0 : REPLACED;
            rebalance(date, leavers);
        }
        for (Share share : shares) {
            closes.write(date + "," + share.symbol + "," + BigDecimal.valueOf(share.cents, 2) + "\n");
        }
        shares.subList(0, leavers).clear();
        for (int i = 1; i < rates.length; i++) {
            rates[i] *= 1 + 0.004 * random.nextGaussian();
            closes.write(date + ",USD/" + CURRENCIES.get(i) + "," + BigDecimal.valueOf(Math.round(rates[i] * 1e5), 5)
                    + "\n");
        }
    }

    private void applyActions(Share share, int day, String date) {
        if (share.cents > SPLIT_CENTS) {
            actions.append(date + "," + share.symbol + ",split,,1,2\n");
            share.cents /= 2;
            share.count *= 2;
        } else if (share.number % 5 != 0 && (day + share.number) % DAYS_PER_QUARTER == 0) {
            long cents = 1 + share.cents / 200;
            actions.append(date + "," + share.symbol + ",dividend," + BigDecimal.valueOf(cents, 2) + ",,\n");
            share.cents -= cents;
        }
    }

    /** The leavers are moved to the front of the list, because they still have a close on this day. */
    private void rebalance(String date, int leavers) {
        for (int i = 0; i < leavers; i++) {
            shares.add(0, shares.remove(i + random.nextInt(shares.size() - i)));
        }
        while (shares.size() < CONSTITUENTS + leavers) {
            shares.add(new Share());
        }
        for (Share share : shares.subList(leavers, shares.size())) {
            share.count += share.count / 1000 * (random.nextInt(21) - 10);
            compositions.append(date + ",BASKET," + share.symbol + "," + share.count + ","
                    + BigDecimal.valueOf(50 + share.number % 51, 2) + "\n");
        }
    }

    /** Returns the table of an equity index in New York's hours. */
    static String table(String id, String calendar, LocalDate baseDate) {
        return """
                [[index]]
                id = "%s"
                type = "equity"
                calendar = "%s"
                timezone = "%s"
                open = 09:30:00
                close = 16:00:00
                base_date = %s
                base_level = 1000
                """.formatted(id, calendar, ZONE, baseDate);
    }

    private static String definitions(LocalDate baseDate, boolean family) {
        StringBuilder toml = new StringBuilder();
        for (String currency : family ? CURRENCIES : CURRENCIES.subList(0, 1)) {
            for (String type : family ? RETURN_TYPES : RETURN_TYPES.subList(0, 1)) {
                toml.append(table(currency + "-" + type, "NYSE", baseDate)).append("""
                        basket = "BASKET"
                        currency = "%s"
                        return = "%s"
                        withholding = { US = 0.30 }
                        """.formatted(currency, type));
            }
        }
        return toml.toString();
    }
}
