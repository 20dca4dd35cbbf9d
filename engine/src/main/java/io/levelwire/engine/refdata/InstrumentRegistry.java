package io.levelwire.engine.refdata;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.engine.version.RuleChange;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Every instrument that an input has named. */
public final class InstrumentRegistry {
    /** The most instruments that inputs can name. The indices' own contracts and currency pairs come on top. */
    public static final int LIMIT = 1_000_000;

    /** A feed's closes cannot bring in new symbols past this, so that junk leaves room for the operator. */
    private static final int FEED_LIMIT = LIMIT / 2;

    /** No index closes a day as late as this, so older closes matter only as the latest known price. */
    private static final int DAYS_KEPT = 14;

    private final Long2ObjectHashMap<Instrument> byKey = new Long2ObjectHashMap<>();

    private final FixingCache fixings = new FixingCache();
    /** Only looked up. A string keeps its hash, and its key would have to be worked out. */
    private final Map<String, Instrument> bySymbol = new HashMap<>();

    private long closesRevision;
    private long listingsRevision;

    private final Supplier<EngineVersion> version;

    /** Creates a registry outside an engine, under the latest rules. */
    public InstrumentRegistry() {
        this(() -> EngineVersion.LATEST);
    }

    public InstrumentRegistry(Supplier<EngineVersion> version) {
        this.version = version;
    }

    /** Tells whether its engine's rules have a change. */
    public boolean follows(RuleChange change) {
        return version.get().has(change);
    }

    /** Returns a number that changes whenever a close does. Whatever is worked out from closes holds while it stays. */
    public long closesRevision() {
        return closesRevision;
    }

    /** Returns the same for listings. */
    public long listingsRevision() {
        return listingsRevision;
    }

    /** Returns the instrument with this canonical symbol, making it if it is new. */
    public Instrument get(String symbol) {
        Instrument instrument = find(symbol);
        if (instrument == null) {
            instrument = new Instrument(symbol, Symbols.key(symbol));
            byKey.put(instrument.key(), instrument);
            bySymbol.put(symbol, instrument);
        }
        return instrument;
    }

    /** Returns the instrument with this canonical symbol, if there is one. */
    public @Nullable Instrument find(String symbol) {
        Instrument known = bySymbol.get(symbol);
        Instrument instrument = known != null ? known : byKey.get(Symbols.key(symbol));
        if (known == null && instrument != null) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT,
                    symbol + " has the same key as " + instrument.symbol() + ": rename one");
        }
        return instrument;
    }

    /** Returns the symbol of an instrument that there is. */
    public String symbolOf(long key) {
        return byKey.get(key).symbol();
    }

    /** Returns every instrument, in the order of their symbols. */
    public List<Instrument> all() {
        return byKey.values().stream()
                .sorted(Comparator.comparing(Instrument::symbol))
                .toList();
    }

    /** Tells whether a basket names the instrument with this key. This does not allocate. */
    public boolean isShare(long key) {
        Instrument instrument = byKey.get(key);
        return instrument != null && instrument.isShare();
    }

    /** Refuses symbols for which there is no room. */
    public void checkRoom(Collection<String> symbols) {
        checkRoom(symbols.stream().filter(symbol -> find(symbol) == null).count(), LIMIT);
    }

    /** Refuses a feed's closes if they bring new symbols for which there is no room. */
    public void checkRoomForFeedCloses(ClosingPrices closes) {
        findAll(closes, FEED_LIMIT);
    }

    public void list(Listing listing) {
        checkRoom(List.of(listing.symbol()));
        get(listing.symbol()).list(listing);
        listingsRevision++;
    }

    /** Replaces the close of a date, or for null takes it back. No listener is told. */
    public void correct(String symbol, LocalDate date, @Nullable ClosingPrice close) {
        closesRevision++;
        get(symbol).correct(date, close);
    }

    /** Refuses a close that its instrument cannot have. */
    public static void checkClose(ClosingPrices.Entry entry, LocalDate date, boolean isShare) {
        if (isShare && !Instrument.isSharePrice(entry.price())) {
            String text = "the close of " + entry.symbol() + " on " + date + " is not between 0 and 10,000,000";
            throw new RefusalException(RefusalReason.OUT_OF_RANGE, text, 0, entry.symbol());
        }
    }

    /** Records all of the closes, or refuses them all. */
    public void add(ClosingPrices closes, long input, long nowNs) {
        List<ClosingPrices.Entry> entries = closes.entries();
        @Nullable Instrument[] known = check(closes);
        LocalDate horizon = LocalDate.ofEpochDay(TimeUnit.NANOSECONDS.toDays(nowNs) - DAYS_KEPT);
        for (int i = 0; i < known.length; i++) {
            Instrument instrument = known[i];
            closesRevision++;
            (instrument != null ? instrument : get(entries.get(i).symbol()))
                    .add(new ClosingPrice(closes.date(), entries.get(i).price(), input), horizon);
        }
    }

    /** Refuses closes as {@link #add} would, or else makes their instruments, so that it will take them later. */
    public void reserve(ClosingPrices closes) {
        check(closes);
        closes.entries().forEach(entry -> get(entry.symbol()));
    }

    /** Returns what has been worked out from the fixings as they are now. */
    FixingCache fixings() {
        return fixings.at(closesRevision);
    }

    /** Returns the instruments that there are of some closes, or refuses them all. */
    private @Nullable Instrument[] check(ClosingPrices closes) {
        @Nullable Instrument[] known = findAll(closes, LIMIT);
        for (int i = 0; i < known.length; i++) {
            Instrument instrument = known[i];
            checkClose(closes.entries().get(i), closes.date(), instrument != null && instrument.isShare());
        }
        return known;
    }

    /** Returns the instrument of each close, or null for a new one; or refuses if there is no room for those. */
    private @Nullable Instrument[] findAll(ClosingPrices closes, int limit) {
        @Nullable Instrument[] known = new Instrument[closes.entries().size()];
        int fresh = 0;
        for (int i = 0; i < known.length; i++) {
            known[i] = find(closes.entries().get(i).symbol());
            fresh += known[i] == null ? 1 : 0;
        }
        checkRoom(fresh, limit);
        return known;
    }

    private void checkRoom(long fresh, int limit) {
        if (fresh > 0 && byKey.size() + fresh > limit) {
            throw new RefusalException(RefusalReason.LIMIT, "there is room for no more than " + limit + " instruments");
        }
    }

    public void save(StateWriter out) {
        out.each(all(), instrument -> instrument.save(out.input(instrument.listing())));
    }

    public void restore(StateReader in) {
        in.each(() -> {
            Listing listing = Listing.decode(in.message());
            Instrument instrument = get(listing.symbol());
            instrument.list(listing);
            instrument.restore(in);
        });
    }
}
