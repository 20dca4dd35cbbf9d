package io.levelwire.engine.machine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.ClockDecoder;
import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.EndOfDayDecoder;
import io.levelwire.codecs.sbe.FxRateDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.QuoteDecoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.TradeDecoder;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.index.Market;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.live.Tape;
import io.levelwire.engine.output.Outputs;
import io.levelwire.engine.price.Instruments;
import io.levelwire.engine.time.Clock;
import org.agrona.DirectBuffer;

/**
 * Decodes, checks and applies trades, quotes, exchange rates and time.
 *
 * <p>Hot: nothing here allocates, refusals included. A tick is checked first; then the timers due by its time fire;
 * then it applies.
 */
final class Ticks {
    private static final int HEADER = MessageHeaderDecoder.ENCODED_LENGTH;
    private static final byte[] BAD_LENGTH = text("the message's length is not what its header says");
    private static final byte[] TOO_LONG = text("the message is longer than " + Streams.MAX_MESSAGE_LENGTH + " bytes");
    private static final byte[] OTHER_SCHEMA = text("the message is of another schema");
    private static final byte[] NOT_MARKET_DATA = text("the market data channel does not carry this template");
    private static final byte[] BAD_TIME = text("the time is not between 1970 and 2099");
    private static final byte[] BAD_PRICE = text("a price is beyond 10,000,000, or below zero for a share");
    private static final byte[] BAD_RATE = text("an exchange rate is not above zero, or is beyond 1,000,000");

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final TradeDecoder trade = new TradeDecoder();
    private final QuoteDecoder quote = new QuoteDecoder();
    private final FxRateDecoder fxRate = new FxRateDecoder();
    private final ClockDecoder tock = new ClockDecoder();
    private final Clock clock;
    private final Tape tape;
    private final Instruments instruments;
    private final Outputs outputs;
    private TimeSource timeSource = TimeSource.WALL;

    Ticks(Market market) {
        clock = market.clock();
        tape = market.tape();
        instruments = market.instruments();
        outputs = market.outputs();
    }

    TimeSource timeSource() {
        return timeSource;
    }

    void timeSource(TimeSource timeSource) {
        this.timeSource = timeSource;
    }

    /** Deals with anything on the market data channel but closes and the end of a day, for which it returns false. */
    boolean onMarketData(DirectBuffer buffer, int offset, int length) {
        if (length < HEADER) {
            outputs.refuse(RefusalReason.MALFORMED, BAD_LENGTH);
        } else if (length > Streams.MAX_MESSAGE_LENGTH) {
            outputs.refuse(RefusalReason.OVERSIZED, TOO_LONG);
        } else if (header.wrap(buffer, offset).schemaId() != MessageHeaderDecoder.SCHEMA_ID) {
            outputs.refuse(RefusalReason.UNKNOWN_MESSAGE, OTHER_SCHEMA);
        } else {
            switch (header.templateId()) {
                case TradeDecoder.TEMPLATE_ID -> onTrade(buffer, offset + HEADER, length - HEADER);
                case QuoteDecoder.TEMPLATE_ID -> onQuote(buffer, offset + HEADER, length - HEADER);
                case FxRateDecoder.TEMPLATE_ID -> onFxRate(buffer, offset + HEADER, length - HEADER);
                case ClockDecoder.TEMPLATE_ID ->
                    onClock(buffer, offset + HEADER, length - HEADER, timeSource == TimeSource.FEED);
                case ClosesDecoder.TEMPLATE_ID, EndOfDayDecoder.TEMPLATE_ID -> {
                    return false;
                }
                default -> outputs.refuse(RefusalReason.UNKNOWN_MESSAGE, NOT_MARKET_DATA);
            }
        }
        return true;
    }

    /** Deals with a control message if it is the appliance's clock, and tells whether it was. */
    boolean onClock(DirectBuffer buffer, int offset, int length) {
        if (length < HEADER
                || header.wrap(buffer, offset).schemaId() != MessageHeaderDecoder.SCHEMA_ID
                || header.templateId() != ClockDecoder.TEMPLATE_ID) {
            return false;
        }
        onClock(buffer, offset + HEADER, length - HEADER, true);
        return true;
    }

    private void onTrade(DirectBuffer buffer, int offset, int length) {
        if (isWhole(length, TradeDecoder.BLOCK_LENGTH)) {
            trade.wrap(buffer, offset, length, MessageHeaderDecoder.SCHEMA_VERSION);
            long key = trade.instrument();
            long price = trade.price();
            if (!isPrice(key, price)) {
                outputs.refuse(RefusalReason.OUT_OF_RANGE, BAD_PRICE);
            } else if (passTime(trade.time())) {
                tape.onTrade(key, price, clock.nowNs());
            }
        }
    }

    private void onQuote(DirectBuffer buffer, int offset, int length) {
        if (isWhole(length, QuoteDecoder.BLOCK_LENGTH)) {
            quote.wrap(buffer, offset, length, MessageHeaderDecoder.SCHEMA_VERSION);
            long key = quote.instrument();
            long bid = quote.bid();
            long ask = quote.ask();
            if (!(isAbsent(bid) || isPrice(key, bid)) || !(isAbsent(ask) || isPrice(key, ask))) {
                outputs.refuse(RefusalReason.OUT_OF_RANGE, BAD_PRICE);
            } else if (passTime(quote.time())) {
                tape.onQuote(key, bid, ask, clock.nowNs());
            }
        }
    }

    private void onFxRate(DirectBuffer buffer, int offset, int length) {
        if (isWhole(length, FxRateDecoder.BLOCK_LENGTH)) {
            fxRate.wrap(buffer, offset, length, MessageHeaderDecoder.SCHEMA_VERSION);
            long last = fxRate.last();
            long bid = fxRate.bid();
            long ask = fxRate.ask();
            if (!(last == Prices.NO_NEWS || isRate(last))
                    || !(isAbsent(bid) || isRate(bid))
                    || !(isAbsent(ask) || isRate(ask))) {
                outputs.refuse(RefusalReason.OUT_OF_RANGE, BAD_RATE);
            } else if (passTime(fxRate.time())) {
                tape.onFxRate(fxRate.pair(), last, bid, ask, clock.nowNs());
            }
        }
    }

    private void onClock(DirectBuffer buffer, int offset, int length, boolean counts) {
        if (isWhole(length, ClockDecoder.BLOCK_LENGTH)) {
            tock.wrap(buffer, offset, length, MessageHeaderDecoder.SCHEMA_VERSION);
            if (isTime(tock.time()) && counts) {
                clock.advanceTo(tock.time(), tock.history() != Bool.TRUE);
            }
        }
    }

    /** A later version of the schema may have made the message longer; nothing may make it shorter. */
    private boolean isWhole(int length, int knownLength) {
        int blockLength = header.blockLength();
        if ((blockLength == knownLength && length == knownLength)
                || (header.version() > MessageHeaderDecoder.SCHEMA_VERSION
                        && blockLength >= knownLength
                        && length >= blockLength)) {
            return true;
        }
        outputs.refuse(RefusalReason.MALFORMED, BAD_LENGTH);
        return false;
    }

    private boolean passTime(long timeNs) {
        if (!isTime(timeNs)) {
            return false;
        }
        if (timeSource == TimeSource.FEED) {
            clock.advanceTo(timeNs, true);
        }
        return true;
    }

    private boolean isTime(long timeNs) {
        if (timeNs >= 0 && timeNs < Fields.END_OF_TIME_NS) {
            return true;
        }
        outputs.refuse(RefusalReason.OUT_OF_RANGE, BAD_TIME);
        return false;
    }

    private boolean isPrice(long key, long price) {
        return price >= 0 ? price <= Prices.MAX : price >= -Prices.MAX && !instruments.isShare(key);
    }

    private static boolean isRate(long rate) {
        return rate > 0 && rate <= Prices.MAX_RATE;
    }

    private static boolean isAbsent(long side) {
        return side == Prices.NO_NEWS || side == Prices.WITHDRAWN;
    }

    private static byte[] text(String text) {
        return text.getBytes(UTF_8);
    }
}
