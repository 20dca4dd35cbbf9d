package io.levelwire.engine.price;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Refused;
import java.time.LocalDate;
import java.util.concurrent.TimeUnit;
import org.agrona.collections.Long2ObjectHashMap;

/** Every instrument that an input has named. */
public final class Instruments {
    /** The most instruments that the engine keeps. */
    public static final int LIMIT = 1_000_000;

    /** No index settles a day as late as this, so older closes matter only as the latest known price. */
    private static final int DAYS_KEPT = 10;

    private final Long2ObjectHashMap<Instrument> byKey = new Long2ObjectHashMap<>();

    /** Returns the instrument with this canonical symbol, making it if it is new. */
    public Instrument get(String symbol) {
        long key = Symbols.key(symbol);
        Instrument instrument = byKey.get(key);
        if (instrument == null) {
            if (byKey.size() >= LIMIT) {
                throw new Refused(RefusalReason.LIMIT, "the engine already holds " + LIMIT + " instruments");
            }
            instrument = new Instrument(symbol, key);
            byKey.put(key, instrument);
        } else if (!instrument.symbol().equals(symbol)) {
            throw new Refused(
                    RefusalReason.INCONSISTENT,
                    symbol + " has the same key as " + instrument.symbol() + ": rename one");
        }
        return instrument;
    }

    /** Tells whether a basket names the instrument with this key. This does not allocate. */
    public boolean isShare(long key) {
        Instrument instrument = byKey.get(key);
        return instrument != null && instrument.isShare();
    }

    public void list(Listing listing) {
        get(listing.symbol()).list(listing);
    }

    /** Records all of the closes, or refuses them all. */
    public void add(Closes closes, long nowNs) {
        for (Closes.Entry entry : closes.entries()) {
            if (!get(entry.symbol()).accepts(entry.price())) {
                String text =
                        "the close of " + entry.symbol() + " on " + closes.date() + " is not between 0 and 10,000,000";
                throw new Refused(RefusalReason.OUT_OF_RANGE, text, 0, entry.symbol());
            }
        }
        LocalDate horizon = LocalDate.ofEpochDay(TimeUnit.NANOSECONDS.toDays(nowNs) - DAYS_KEPT);
        for (Closes.Entry entry : closes.entries()) {
            get(entry.symbol()).add(new Close(closes.date(), entry.price()), horizon);
        }
    }
}
