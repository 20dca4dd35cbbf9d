package io.levelwire.engine.refdata;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Anything with a price: a share, a contract, a currency pair or a rate. It keeps its recent closes. */
public final class Instrument {
    private final long key;

    /** By date. Nearly every question is about the last. */
    private final List<ClosingPrice> closes = new ArrayList<>(1);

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
        int at = floor(day);
        return at < 0 ? null : closes.get(at);
    }

    /** Returns the close of this very day, if there is one. */
    public @Nullable ClosingPrice closeOn(LocalDate day) {
        ClosingPrice close = closeOnOrBefore(day);
        return close != null && close.date().equals(day) ? close : null;
    }

    /** Returns a copy of the closes that it keeps, by date. */
    public NavigableMap<LocalDate, ClosingPrice> closes() {
        NavigableMap<LocalDate, ClosingPrice> byDate = new TreeMap<>();
        closes.forEach(close -> byDate.put(close.date(), close));
        return byDate;
    }

    /** Replaces the close of a date, or for null takes it back. No listener is told. */
    void correct(LocalDate date, @Nullable ClosingPrice close) {
        if (close != null) {
            put(close);
        } else if (hasClose(date)) {
            closes.remove(floor(date));
        }
    }

    public boolean hasClose(LocalDate day) {
        return closeOn(day) != null;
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
        ClosingPrice known = closeOn(close.date());
        return known != null
                ? known.price().compareTo(close.price()) != 0
                : closes.isEmpty()
                        || keepsHistory
                        || close.date().isAfter(closes.get(0).date());
    }

    void list(Listing listing) {
        this.listing = listing;
    }

    /** Adds a close, and forgets those that are neither after the horizon nor the latest up to it. */
    void add(ClosingPrice close, LocalDate horizon) {
        put(close);
        while (!keepsHistory && closes.size() > 1 && !closes.get(1).date().isAfter(horizon)) {
            closes.remove(0);
        }
        listeners.forEach(Runnable::run);
    }

    private void put(ClosingPrice close) {
        int at = floor(close.date());
        if (at >= 0 && closes.get(at).date().equals(close.date())) {
            closes.set(at, close);
        } else {
            closes.add(at + 1, close);
        }
    }

    /** Returns the place of the latest close dated on or before a day, or -1. */
    private int floor(LocalDate day) {
        int low = -1;
        int high = closes.size() - 1;
        for (int middle = high; low < high; middle = (low + high + 1) >> 1) {
            if (closes.get(middle).date().isAfter(day)) {
                high = middle - 1;
            } else {
                low = middle;
            }
        }
        return low;
    }

    void save(StateWriter out) {
        out.flag(share)
                .flag(keepsHistory)
                .each(closes, close -> close.save(out))
                .each(disruptedDays, out::date);
    }

    void restore(StateReader in) {
        share = in.flag();
        keepsHistory = in.flag();
        in.each(() -> closes.add(ClosingPrice.restore(in)));
        in.each(() -> markDisrupted(in.date()));
    }
}
