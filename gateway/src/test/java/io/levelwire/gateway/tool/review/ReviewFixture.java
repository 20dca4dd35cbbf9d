package io.levelwire.gateway.tool.review;

import io.levelwire.gateway.rig.Outcome;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A folder with one preset's index {@code X}, and a simulated universe whose rows pass unless they are changed. */
final class ReviewFixture {
    static final String BDRX = "b3-bdrx";
    static final String EASY = "easybz15";
    static final String DOMESTIC = "marketvector-brazil-domestic";
    static final String SOLACTIVE = "solactive-superdividend";
    static final String BASE_DATE = "2022-01-03";

    private static final Map<String, String> PASSING = Map.of(
            BDRX,
            "price=10 company_shares=1000 shares_per_bdr=1 sponsored=false backing=equity market_maker=true presence=1"
                    + " average_price=10 distressed=false",
            EASY,
            "sector=services market_cap=1000 adtv=1000 listed_days=900 presence=1 distressed=false",
            DOMESTIC,
            "incorporated=BR security_type=common cannabis=false investable=true exchange_country=BR collateral=true"
                    + " free_float=0.5 market_cap=900000000 shares=1000 price=10 revenue_brazil=0.9 revenue_ttm=100"
                    + " adtv=9000000 adtv_1=9000000 adtv_2=9000000"
                    + " monthly_shares=900000 monthly_shares_1=900000 monthly_shares_2=900000",
            SOLACTIVE,
            "market=developed exchange_country=US investable=true structure=company dividends=10 tax=0 price=100"
                    + " float_market_cap=900000000 adtv=9000000 negative_outlook=false dividend_cut=0");

    final Path folder;
    final List<Map<String, String>> rows = new ArrayList<>();
    private final String preset;

    ReviewFixture(Path folder, String preset) {
        this.folder = folder;
        this.preset = preset;
        append("indices.toml", index("X", preset));
        if (preset.equals(DOMESTIC)) {
            append("indices.toml", index("Y", "marketvector-brazil-global"));
        }
    }

    /** Adds a candidate. Changes are written as {@code price=3 presence=}. */
    ReviewFixture add(String symbol, String changes) {
        Map<String, String> row = new LinkedHashMap<>();
        for (String cell : ("symbol=" + symbol + " company=" + symbol + " " + PASSING.get(preset) + " " + changes)
                .strip()
                .split(" +(?=\\w+=)", -1)) {
            row.put(cell.substring(0, cell.indexOf('=')), cell.substring(cell.indexOf('=') + 1));
        }
        rows.add(row);
        return this;
    }

    ReviewFixture add(String prefix, int count, IntFunction<String> changes) {
        IntStream.range(0, count).forEach(i -> add(symbol(prefix, i), changes.apply(i)));
        return this;
    }

    static String symbol(String prefix, int number) {
        return prefix + String.valueOf(1000 + number).substring(1);
    }

    static String[] symbols(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(i -> symbol(prefix, i)).toArray(String[]::new);
    }

    /** Gives an index its constituents, each with 1,000 shares that close at 10 on the base date. */
    ReviewFixture constituents(String id, String... symbols) {
        append("compositions-" + id + ".csv", "date,basket,symbol,shares", each(symbols, BASE_DATE + "," + id, "1000"));
        return append("closes-" + id + ".csv", "date,symbol,price", each(symbols, BASE_DATE, "10"));
    }

    ReviewFixture append(String file, String... lines) {
        return write(file, List.of(lines), StandardOpenOption.APPEND);
    }

    Outcome run(String id, String date, String... options) {
        List<String> columns =
                rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList();
        List<String> lines = new ArrayList<>(List.of(String.join(",", columns)));
        rows.forEach(row -> lines.add(
                columns.stream().map(column -> row.getOrDefault(column, "")).collect(Collectors.joining(","))));
        write("universe.csv", lines, StandardOpenOption.TRUNCATE_EXISTING);
        return Outcome.of(Stream.concat(
                        Stream.of("review", folder, id, "--date", date, "--universe", folder.resolve("universe.csv")),
                        Stream.of(options))
                .toArray());
    }

    ReviewResult review(String date, String... options) {
        return ReviewResult.of(run("X", date, options));
    }

    /** Returns the messages of a {@code check} that passes. */
    String check() {
        Outcome outcome = Outcome.of("check", folder);
        return String.join("\n", outcome.lines()) + outcome.err();
    }

    private ReviewFixture write(String file, List<String> lines, StandardOpenOption mode) {
        try {
            Files.write(folder.resolve(file), lines, StandardOpenOption.CREATE, StandardOpenOption.WRITE, mode);
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String each(String[] symbols, String before, String after) {
        return Stream.of(symbols)
                .map(symbol -> before + "," + symbol + "," + after)
                .collect(Collectors.joining("\n"));
    }

    private static String index(String id, String preset) {
        return "[[index]]\nid = '" + id + "'\nmethodology = '" + preset + "'\nbase_level = 1000\nbase_date = "
                + BASE_DATE;
    }
}
