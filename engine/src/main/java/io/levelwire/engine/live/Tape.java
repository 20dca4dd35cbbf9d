package io.levelwire.engine.live;

import io.levelwire.codecs.wire.Prices;
import org.agrona.collections.Long2ObjectHashMap;

/** Takes each tick to the lines of its instrument. A tick of an instrument that no index holds costs one lookup. */
public final class Tape {
    private static final float LOAD_FACTOR = 0.35f;

    private final Long2ObjectHashMap<Line> prices = new Long2ObjectHashMap<>(64, LOAD_FACTOR);
    private final Long2ObjectHashMap<Line> rates = new Long2ObjectHashMap<>(64, LOAD_FACTOR);

    public void onTrade(long key, long price, long nowNs) {
        for (Line line = prices.get(key); line != null; line = line.next) {
            line.onTrade(price, nowNs);
        }
    }

    public void onQuote(long key, long bid, long ask, long nowNs) {
        if (!isNews(bid, ask)) {
            return;
        }
        for (Line line = prices.get(key); line != null; line = line.next) {
            line.onQuote(bid, ask, nowNs);
        }
    }

    public void onFxRate(long key, long last, long bid, long ask, long nowNs) {
        Line first = rates.get(key);
        for (Line line = first; line != null; line = line.next) {
            if (isNews(bid, ask)) {
                line.onQuote(bid, ask, nowNs);
            }
            if (last != Prices.NO_NEWS) {
                line.onTrade(last, nowNs);
            }
        }
        // Only now: an index can depend on one pair through several conversions.
        for (Line line = first; line != null; line = line.next) {
            line.tellWatchers();
        }
    }

    void add(Line line) {
        line.next = table(line).put(line.key, line);
    }

    void remove(Line line) {
        Line before = null;
        for (Line at = table(line).get(line.key); at != null && at != line; at = at.next) {
            before = at;
        }
        if (before != null) {
            before.next = line.next;
        } else if (line.next != null) {
            table(line).put(line.key, line.next);
        } else {
            table(line).remove(line.key);
        }
    }

    /** A quote without either side must not pass for a confirmation of the old midpoint. */
    private static boolean isNews(long bid, long ask) {
        return bid != Prices.NO_NEWS || ask != Prices.NO_NEWS;
    }

    private Long2ObjectHashMap<Line> table(Line line) {
        return line instanceof FxLine ? rates : prices;
    }
}
