package io.levelwire.engine.rig;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.refdata.ClosingPrices;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The short forms in which tests write times, prices and lists. */
public final class Notation {
    private Notation() {}

    /** Reads a UTC time such as {@code 2024-01-03T10:00}. */
    public static long timeNs(String utc) {
        return timeNs(LocalDateTime.parse(utc).toInstant(ZoneOffset.UTC));
    }

    public static long timeNs(Instant instant) {
        return Duration.between(Instant.EPOCH, instant).toNanos();
    }

    /** Reads a tick's field: a number, empty for unchanged, or {@code -} for a withdrawn side. */
    public static long scaled(String field, int decimals) {
        return switch (field) {
            case "" -> Prices.NO_NEWS;
            case "-" -> Prices.WITHDRAWN;
            default -> new BigDecimal(field).movePointRight(decimals).longValueExact();
        };
    }

    /** Reads a list such as {@code A=10 B=20.5}, in order. */
    public static Map<String, BigDecimal> amounts(String list) {
        Map<String, BigDecimal> amounts = new LinkedHashMap<>();
        for (String pair : list.split(" ", -1)) {
            int at = pair.indexOf('=');
            amounts.put(pair.substring(0, at), new BigDecimal(pair.substring(at + 1)));
        }
        return amounts;
    }

    /** Reads one day's closes. */
    public static ClosingPrices closes(String date, String prices) {
        List<ClosingPrices.Entry> entries = new ArrayList<>();
        amounts(prices).forEach((symbol, price) -> entries.add(new ClosingPrices.Entry(symbol, price)));
        return new ClosingPrices(LocalDate.parse(date), entries);
    }
}
