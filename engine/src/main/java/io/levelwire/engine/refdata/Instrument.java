package io.levelwire.engine.refdata;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Anything with a price: a share, a contract, a currency pair or a rate. It keeps its recent closes. */
public final class Instrument {
    private final long key;
    private final NavigableMap<LocalDate, ClosingPrice> closes = new TreeMap<>();
    private Set<LocalDate> disruptedDays = Set.of();
    private List<Runnable> listeners = List.of();
    private Listing listing;
    private boolean share;
    private boolean keepsHistory;

    Instrument(String symbol, long key) {
        this.key = key;
        listing = new Listing(symbol, "", "", null);
    }

    public String symbol() {
        return listing.symbol();
    }

    public long key() {
        return key;
    }

    public Listing listing() {
        return listing;
    }

    /** Returns its currency, which for an unlisted instrument is the index's. */
    public String currencyOr(String indexCurrency) {
        return listing.currencyOr(indexCurrency);
    }

    /** Returns the latest close dated on or before a day, if there is one. */
    public @Nullable ClosingPrice closeOnOrBefore(LocalDate day) {
        Map.Entry<LocalDate, ClosingPrice> entry = closes.floorEntry(day);
        return entry == null ? null : entry.getValue();
    }

    /** Returns the closes that it keeps, by date. */
    public NavigableMap<LocalDate, ClosingPrice> closes() {
        return Collections.unmodifiableNavigableMap(closes);
    }

    /** Replaces the close of a date, or for null takes it back. No listener is told. */
    public void correct(LocalDate date, @Nullable ClosingPrice close) {
        closes.compute(date, (key, old) -> close);
    }

    public boolean hasClose(LocalDate day) {
        return closes.containsKey(day);
    }

    public boolean isDisrupted(LocalDate day) {
        return disruptedDays.contains(day);
    }

    public void markDisrupted(LocalDate day) {
        disruptedDays = disruptedDays.isEmpty() ? new TreeSet<>() : disruptedDays;
        disruptedDays.add(day);
    }

    /** Asks to be told of each new close. */
    public void onClose(Runnable listener) {
        listeners = listeners.isEmpty() ? new ArrayList<>() : listeners;
        listeners.add(listener);
    }

    /** Notes that a basket names it, so that a close which no share can have is refused. */
    public void markAsShare() {
        share = true;
    }

    /** Keeps every close from now on, for an index that looks further back than a few days. */
    public void keepHistory() {
        keepsHistory = true;
    }

    /** Tells whether a share can have this price. */
    public static boolean isSharePrice(BigDecimal price) {
        return price.signum() >= 0 && ClosingPrice.fits(price);
    }

    boolean isShare() {
        return share;
    }

    /** Tells whether a close is neither known nor older than all that is kept. */
    public boolean isNewClose(ClosingPrice close) {
        ClosingPrice known = closes.get(close.date());
        return known != null
                ? known.price().compareTo(close.price()) != 0
                : closes.isEmpty() || keepsHistory || close.date().isAfter(closes.firstKey());
    }

    void list(Listing listing) {
        this.listing = listing;
    }

    /** Adds a close, and forgets those that are neither after the horizon nor the latest up to it. */
    void add(ClosingPrice close, LocalDate horizon) {
        closes.put(close.date(), close);
        LocalDate oldestNeeded = closes.floorKey(horizon);
        if (oldestNeeded != null && !keepsHistory) {
            closes.headMap(oldestNeeded).clear();
        }
        listeners.forEach(Runnable::run);
    }

    void save(StateWriter out) {
        out.flag(share)
                .flag(keepsHistory)
                .each(closes.values(), close -> close.save(out))
                .each(disruptedDays, out::date);
    }

    void restore(StateReader in) {
        share = in.flag();
        keepsHistory = in.flag();
        in.list(() -> ClosingPrice.restore(in)).forEach(close -> closes.put(close.date(), close));
        in.each(() -> markDisrupted(in.date()));
    }
}
