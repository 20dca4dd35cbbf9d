package io.levelwire.gateway.tool.importing;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.futures.TwapWindow;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.file.definition.Presets;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Writes a small folder for one methodology, with simulated prices, for a user to fill with real ones. */
public final class StarterFolder {
    /** Days on which both New York and São Paulo were open. */
    private static final List<LocalDate> DAYS =
            LocalDate.of(2025, 2, 18).datesUntil(LocalDate.of(2025, 2, 22)).toList();

    private static final List<String> SHARES = List.of("ALDER", "BIRCH", "CEDAR");

    private static final String HEAD = """
            # A starter. Its prices are simulated: replace the CSV files with your own, or add to them with `levelwire import`.
            # `levelwire check` lists what is wrong with this folder, and `levelwire calc` prints its closes.
            """;

    private final Random random = new Random(1);
    private final StringBuilder closes = new StringBuilder("date,symbol,price\n");

    /** Rows that start with a time in UTC, so they sort by it. */
    private final SortedSet<String> ticks = new TreeSet<>();

    private StarterFolder() {}

    /** Returns the files that were written. The folder must not have an index yet. */
    public static List<Path> write(Path folder, String methodology, Consumer<String> report) {
        TomlKeys preset = new Presets().named(methodology);
        try (StagedFolder staging = new StagedFolder(folder, report)) {
            for (String name : List.of(IndicesFile.FILE, "closes.csv", "compositions.csv", "ticks.csv")) {
                if (Files.exists(staging.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                    throw new BadInputException(folder.resolve(name), "this file exists already", "name a new folder");
                }
            }
            new StarterFolder().stage(methodology.toLowerCase(Locale.ROOT), preset, staging);
            return staging.commit();
        } catch (IOException e) {
            throw new EnvironmentException("cannot write " + folder, "check the disk and the permissions", e);
        }
    }

    private void stage(String methodology, TomlKeys preset, StagedFolder staging) throws IOException {
        String type = preset.required("type", preset::text);
        String toml = HEAD + table("MY-INDEX", methodology);
        if (type.equals("equity")) {
            StringBuilder constituents = new StringBuilder("date,basket,symbol,shares\n");
            for (String share : SHARES) {
                constituents.append(DAYS.get(0) + ",MY-INDEX," + share + "," + (1 + random.nextInt(9)) + "000000\n");
                walk(share, 20 + random.nextInt(40));
            }
            staging.write("compositions.csv", constituents.toString());
        } else if (!type.equals("futures")) {
            toml += underlyings(preset, "UNDERLYING");
        } else {
            toml += contract(preset);
        }
        staging.write(IndicesFile.FILE, toml);
        IndicesFile definitions = staging.folder().definitions();
        definitions.of(FuturesDefinition.class).forEach(index -> addContracts(index, definitions.calendarOf(index)));
        staging.write("closes.csv", closes.toString());
        if (!ticks.isEmpty()) {
            staging.write("ticks.csv", "time,symbol,last\n" + String.join("", ticks));
        }
    }

    /** Returns the rest of a derived index's table and the tables of the indices under it, and adds their rates. */
    private String underlyings(TomlKeys preset, String id) {
        Stream.of("fx", "forward", "rate")
                .flatMap(key -> preset.text(key).stream())
                .forEach(rate -> walk(rate, 10));
        String methodology = preset.required("built_on", preset::text);
        TomlKeys under = new Presets().named(methodology);
        return "underlying = \"" + id + "\" # The index that it is built on.\n" + table(id, methodology)
                + (under.text("built_on").isPresent() ? underlyings(under, id + "-ER") : contract(under));
    }

    private static String contract(TomlKeys preset) {
        return preset.text("roll").equals(Optional.of("none"))
                ? "contract = \"" + preset.required("root", preset::text) + "Z2025\" # It ends when this expires.\n"
                : "";
    }

    private void addContracts(FuturesDefinition index, TradingCalendar calendar) {
        index.schedules(calendar::asScheduled, new InstrumentRegistry()).stream()
                .flatMap(schedule -> DAYS.stream().flatMap(day -> schedule.after(day).stream()))
                .map(weight -> weight.contract().symbol())
                .distinct()
                .forEach(symbol -> addTrades(index, symbol, walk(symbol, 1000)));
        if (index.legs().size() > 1) {
            // The legs are weighted by their coins in circulation at the last reweighting.
            index.legs().forEach(leg -> closes.append(DAYS.get(0).minusMonths(3) + "," + leg.supply() + ",1000000\n"));
        }
    }

    /** An index that closes on an average needs a trade in its window. */
    private void addTrades(FuturesDefinition index, String symbol, List<BigDecimal> prices) {
        TwapWindow window = index.twap();
        if (window == null) {
            return;
        }
        ZoneId zone = ZoneId.of(index.terms().hours().timeZone());
        for (int i = 0; i < DAYS.size(); i++) {
            Instant time = DAYS.get(i)
                    .atTime(LocalTime.ofSecondOfDay(window.fromSecond()))
                    .atZone(zone)
                    .toInstant();
            ticks.add(time + "," + symbol + "," + prices.get(i) + "\n");
        }
    }

    /** Adds a random walk of daily closes, and returns the prices. */
    private List<BigDecimal> walk(String symbol, int start) {
        List<BigDecimal> prices = new ArrayList<>();
        long cents = start * 100L;
        for (LocalDate day : DAYS) {
            BigDecimal price = BigDecimal.valueOf(cents, 2);
            prices.add(price);
            closes.append(day + "," + symbol + "," + price + "\n");
            cents += cents * (random.nextInt(201) - 100) / 10_000;
        }
        return prices;
    }

    private static String table(String id, String methodology) {
        return String.format(Locale.ROOT, """

            [[index]]
            id = "%s" # Its name in files and on the wire.
            methodology = "%s" # Gives the hours, the calendar and the rules. A key here overrides the preset's.
            base_date = %s # The first close.
            base_level = 1000
            # interval = "tick" # How often it is published; or, say, "1s".
            """, id, methodology, DAYS.get(0));
    }
}
