package io.levelwire.gateway.venue.itch;

import io.levelwire.gateway.venue.BookStatus;
import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.VenueOutput;
import io.levelwire.gateway.venue.book.OrderLimit;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.agrona.AsciiSequenceView;
import org.agrona.DirectBuffer;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** One session's stocks by locate code, and whether their books are known. Not thread-safe. */
final class StockDirectory {
    /** Five missed heartbeats. */
    private static final long SILENCE_NS = TimeUnit.SECONDS.toNanos(5);

    private final VenueContext context;
    private final VenueOutput output;
    private final Long2ObjectHashMap<ItchStock> stocksByKey;
    private final OrderLimit limit;
    private final long serial;
    private @Nullable ItchStock[] stocks = new ItchStock[64];

    /** The eight bytes of each selected stock's symbol. */
    private long[] symbols = new long[64];

    private final AsciiSequenceView symbolView = new AsciiSequenceView();

    private long heardNs;
    private boolean isFromStart;
    private boolean isEnded;
    private boolean isRecovering;
    private boolean hasLostMessages;

    /**
     * Creates a session's directory.
     *
     * @param stocksByKey the stocks of all sessions
     * @param serial higher for a later session
     */
    StockDirectory(VenueContext context, Long2ObjectHashMap<ItchStock> stocksByKey, OrderLimit limit, long serial) {
        this.context = context;
        this.stocksByKey = stocksByKey;
        this.limit = limit;
        this.serial = serial;
        output = context.output();
    }

    /** Returns the stock of a message without a symbol, or null if it is left out. */
    @Nullable
    ItchStock find(int locate) {
        ItchStock stock = selected(locate);
        if (stock != null) {
            return stock;
        }
        // A name that another session gave to this code says nothing about this one.
        VenueInstrument listed = context.names().find(locate);
        if (listed != null && !stocksByKey.containsKey(listed.key())) {
            return adopt(locate, listed, false, output.latestNs());
        }
        if (!context.names().isSelective()) {
            context.names().noteUnnamed(locate);
            context.counters().increment(VenueCounter.UNNAMED_MESSAGES);
        }
        return null;
    }

    /**
     * Returns the stock of a message with a symbol, or null if it is left out.
     *
     * @param isEntry whether the message is the stock's directory entry, which comes before its first order
     */
    @Nullable
    ItchStock name(int locate, DirectBuffer buffer, int symbolAt, boolean isEntry, long timeNs) {
        long symbol = buffer.getLong(symbolAt);
        ItchStock stock = selected(locate);
        if (stock != null && symbols[locate] == symbol) {
            return stock;
        }
        int length = ItchLayout.SYMBOL_LENGTH;
        while (length > 0 && buffer.getByte(symbolAt + length - 1) == ' ') {
            length--;
        }
        symbolView.wrap(buffer, symbolAt, length);
        if (stock == null && !context.names().maySelect(locate, symbolView, symbolView)) {
            return null;
        }
        String text = buffer.getStringWithoutLengthAscii(symbolAt, ItchLayout.SYMBOL_LENGTH)
                .strip();
        VenueInstrument instrument = context.names().define(locate, text, text, null);
        if (stock != null && (instrument == null || instrument.key() != stock.instrument.key())) {
            release(stock);
            stock = null;
        }
        if (stock == null && instrument != null) {
            stock = adopt(locate, instrument, isEntry, timeNs);
        }
        if (stock != null) {
            symbols[locate] = symbol;
        }
        return stock;
    }

    void quote(ItchStock stock, long timeNs) {
        if (!isRecovering && !stock.isLost) {
            stock.quote(output, timeNs);
        }
    }

    void heardAt(long arrivalNs) {
        heardNs = arrivalNs;
    }

    long heardNs() {
        return heardNs;
    }

    /** Notes that the session's first message is next, so that every book starts empty. */
    void start() {
        releaseAll();
        isFromStart = true;
        isEnded = false;
        hasLostMessages = false;
    }

    /** Frees the books of a session that is over. */
    void end() {
        releaseAll();
        isEnded = true;
    }

    /** Makes the books unknown while missing messages are requested, or ends that. */
    void setRecovering(boolean recovering) {
        isRecovering = recovering;
        long timeNs = output.latestNs();
        for (ItchStock stock : stocks) {
            if (stock != null && !stock.isLost) {
                output.bookStatus(timeNs, stock.instrument, recovering ? BookStatus.UNKNOWN : BookStatus.INTACT);
                quote(stock, timeNs);
            }
        }
    }

    /** Makes every book unknown for the rest of the session: a lost message may have been for any stock. */
    void loseAll() {
        if (!hasLostMessages) {
            hasLostMessages = true;
            for (ItchStock stock : stocks) {
                if (stock != null) {
                    lose(stock, output.latestNs());
                }
            }
        }
    }

    void lose(ItchStock stock, long timeNs) {
        stock.isLost = true;
        output.bookStatus(timeNs, stock.instrument, BookStatus.UNKNOWN);
    }

    /** Gives a stock an empty book in this session, unless another session that goes on has it. */
    private @Nullable ItchStock adopt(int locate, VenueInstrument instrument, boolean isEntry, long timeNs) {
        ItchStock stock = stocksByKey.get(instrument.key());
        boolean isNew = stock == null;
        if (stock == null) {
            if (stocksByKey.size() >= InstrumentNames.MAX_INSTRUMENTS) {
                return null;
            }
            stock = new ItchStock(instrument, limit);
            stocksByKey.put(instrument.key(), stock);
        }
        StockDirectory owner = stock.owner;
        if (owner != null) {
            if (owner != this && !succeeds(owner)) {
                return null;
            }
            owner.release(stock);
        }
        reserve(locate);
        stocks[locate] = stock;
        stock.owner = this;
        stock.locate = locate;
        stock.isLost = hasLostMessages;
        stock.isBidKnown = isFromStart || isEntry;
        stock.isAskKnown = stock.isBidKnown;
        if (hasLostMessages || isRecovering) {
            output.bookStatus(timeNs, stock.instrument, BookStatus.UNKNOWN);
        } else if (!isNew) {
            output.bookStatus(timeNs, stock.instrument, BookStatus.REBUILT);
            stock.quote(output, timeNs);
        }
        return stock;
    }

    private boolean succeeds(StockDirectory other) {
        return other.isEnded || heardNs - other.heardNs > SILENCE_NS || (isFromStart && serial > other.serial);
    }

    private void releaseAll() {
        for (ItchStock stock : stocks) {
            if (stock != null) {
                release(stock);
            }
        }
        Arrays.fill(symbols, 0);
    }

    private void release(ItchStock stock) {
        stocks[stock.locate] = null;
        symbols[stock.locate] = 0;
        stock.owner = null;
        stock.book.clear();
    }

    private @Nullable ItchStock selected(int locate) {
        return locate < stocks.length ? stocks[locate] : null;
    }

    private void reserve(int locate) {
        if (locate >= stocks.length) {
            stocks = Arrays.copyOf(stocks, Integer.highestOneBit(locate) * 2);
            symbols = Arrays.copyOf(symbols, stocks.length);
        }
    }
}
