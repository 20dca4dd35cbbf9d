package io.levelwire.codecs.client;

import io.levelwire.codecs.sbe.BookState;
import io.levelwire.codecs.sbe.BookStatusEncoder;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.BustEncoder;
import io.levelwire.codecs.sbe.ClockEncoder;
import io.levelwire.codecs.sbe.FxRateEncoder;
import io.levelwire.codecs.sbe.HaltEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.QuoteEncoder;
import io.levelwire.codecs.sbe.TradeEncoder;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Encodes market data. Each method overwrites the start of {@link #buffer()} and returns the message's length.
 *
 * <p>Instruments are {@link Symbols#key keys}; prices and rates are scaled as described in {@link Prices}. Nothing
 * allocates. Not thread-safe.
 */
public final class TickWriter {
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[128]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final TradeEncoder trade = new TradeEncoder();
    private final QuoteEncoder quote = new QuoteEncoder();
    private final FxRateEncoder fxRate = new FxRateEncoder();
    private final HaltEncoder halt = new HaltEncoder();
    private final BookStatusEncoder bookStatus = new BookStatusEncoder();
    private final BustEncoder bust = new BustEncoder();
    private final ClockEncoder clock = new ClockEncoder();
    private final short source;
    private long sequence;

    /** Creates a writer whose ticks are not numbered. */
    public TickWriter() {
        source = 0;
    }

    /**
     * Creates a writer that numbers its ticks, so that the appliance can drop duplicates and detect gaps.
     *
     * @param source from 1 to 255; the A and B lines of one feed share it, and must give a tick the same number
     */
    public TickWriter(int source, long firstSequence) {
        if (source < 1 || source > 255 || firstSequence < 1) {
            throw new IllegalArgumentException("source " + source + " from " + firstSequence);
        }
        this.source = (short) source;
        sequence = firstSequence;
    }

    /** Returns the buffer that holds the latest message, at offset 0. */
    public DirectBuffer buffer() {
        return buffer;
    }

    /** Encodes a trade. */
    public int trade(long timeNs, long instrument, long price) {
        trade.wrapAndApplyHeader(buffer, 0, header)
                .time(timeNs)
                .instrument(instrument)
                .price(price);
        return trade.source(source).sequence(next()).limit();
    }

    /** Encodes a change to the top of the book. A side may be {@link Prices#NO_NEWS} or {@link Prices#WITHDRAWN}. */
    public int quote(long timeNs, long instrument, long bid, long ask) {
        quote.wrapAndApplyHeader(buffer, 0, header)
                .time(timeNs)
                .instrument(instrument)
                .bid(bid)
                .ask(ask);
        return quote.source(source).sequence(next()).limit();
    }

    /** Encodes an FX rate, as a dealt rate, a quote, or both. */
    public int fxRate(long timeNs, long pair, long last, long bid, long ask) {
        fxRate.wrapAndApplyHeader(buffer, 0, header)
                .time(timeNs)
                .pair(pair)
                .last(last)
                .bid(bid)
                .ask(ask);
        return fxRate.source(source).sequence(next()).limit();
    }

    /** Encodes that trading in an instrument has stopped, or resumed. */
    public int halt(long timeNs, long instrument, boolean halted) {
        halt.wrapAndApplyHeader(buffer, 0, header)
                .time(timeNs)
                .instrument(instrument)
                .halted(halted ? Bool.TRUE : Bool.FALSE);
        return halt.source(source).sequence(next()).limit();
    }

    /** Encodes that a gap in an exchange's packets has made an instrument's book unknown, or that this is over. */
    public int bookStatus(long timeNs, long instrument, BookState state) {
        bookStatus
                .wrapAndApplyHeader(buffer, 0, header)
                .time(timeNs)
                .instrument(instrument)
                .state(state);
        return bookStatus.source(source).sequence(next()).limit();
    }

    /** Encodes that the exchange has taken back an instrument's latest trade, which was at this price. */
    public int bust(long timeNs, long instrument, long price) {
        bust.wrapAndApplyHeader(buffer, 0, header)
                .time(timeNs)
                .instrument(instrument)
                .price(price);
        return bust.source(source).sequence(next()).limit();
    }

    /**
     * Encodes the passing of time without a tick.
     *
     * @param history whether days without ticks pass without dissemination cycles
     */
    public int clock(long timeNs, boolean history) {
        clock.wrapAndApplyHeader(buffer, 0, header).time(timeNs).history(history ? Bool.TRUE : Bool.FALSE);
        return clock.limit();
    }

    private long next() {
        return source == 0 ? 0 : sequence++;
    }
}
