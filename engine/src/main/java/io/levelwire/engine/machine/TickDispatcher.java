package io.levelwire.engine.machine;

import static io.levelwire.engine.machine.TickPriceCheck.isAbsent;
import static io.levelwire.engine.machine.TickPriceCheck.isRate;
import static io.levelwire.engine.machine.TickPriceCheck.isUsualPrice;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.codecs.sbe.BookState;
import io.levelwire.codecs.sbe.BookStatusDecoder;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.BustDecoder;
import io.levelwire.codecs.sbe.ClockDecoder;
import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.EndOfDayDecoder;
import io.levelwire.codecs.sbe.FxRateDecoder;
import io.levelwire.codecs.sbe.HaltDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.QuoteDecoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.TradeDecoder;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.feed.GapDetector;
import io.levelwire.engine.feed.TimestampGuard;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.pricing.TickCaveat;
import io.levelwire.engine.pricing.TickRouter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.version.RuleChange;
import io.levelwire.engine.version.SchemaLayout;
import org.agrona.DirectBuffer;

/**
 * Decodes, checks and applies trades, quotes, exchange rates, halts, book statuses, busts and time.
 *
 * <p>Hot: nothing here allocates but alarms. A tick is checked first, and dropped if it is a duplicate; then the
 * timers due by its time fire; then it applies.
 */
final class TickDispatcher {

    private static final int HEADER = MessageHeaderDecoder.ENCODED_LENGTH;

    private static final byte[] BAD_LENGTH = text("the message's length is not what its header says");
    private static final byte[] TOO_LONG = text("the message is longer than " + Streams.MAX_MESSAGE_LENGTH + " bytes");
    private static final byte[] OTHER_SCHEMA = text("the message is of another schema");
    private static final byte[] NOT_MARKET_DATA = text("the market data channel does not carry this template");
    private static final byte[] BAD_TIME = text("the time is not between 1970 and 2099");
    private static final byte[] TOO_OLD = text("the tick is further behind the engine's time than --max-lag allows");
    private static final byte[] WILD_TICK =
            text("the tick would move time by more than an hour and through a close, with no Clock before it");
    private static final byte[] WILD_CLOCK = text("the time is further ahead than --max-jump allows");
    private static final byte[] BAD_SEQUENCE = text("a numbered source counts from 1");
    private static final byte[] BAD_PRICE = text("a price is beyond 10,000,000, or below zero for a share");
    private static final byte[] BAD_RATE = text("an exchange rate is not above zero, or is beyond 1,000,000");

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();

    private final QuoteDecoder quote = new QuoteDecoder();
    private final FxRateDecoder fxRate = new FxRateDecoder();
    private final HaltDecoder halt = new HaltDecoder();
    private final BookStatusDecoder bookStatus = new BookStatusDecoder();
    private final BustDecoder bust = new BustDecoder();
    private final ClockDecoder clockInput = new ClockDecoder();
    final TradeBatchReader batches;

    private final EngineClock clock;
    private final TickRouter tickRouter;
    private final TickPriceCheck prices;
    private final OutputWriter outputs;
    private final TimestampGuard guard;
    private final GapDetector sources;

    /** The schema version in which the message in hand is read. */
    private int actingVersion;

    /** The source of the tick in hand if that is behind, late or awaited since an outage; else -1. */
    private int unusualSource = -1;

    private boolean isBehind;

    TickDispatcher(EngineContext context, TimestampGuard guard, GapDetector sources) {
        clock = context.clock();
        tickRouter = context.tickRouter();
        batches = new TradeBatchReader(context, guard, sources);
        prices = new TickPriceCheck(context);
        outputs = context.outputs();
        this.guard = guard;
        this.sources = sources;
    }

    /** Deals with anything on the market data channel but closes and the end of a day, for which it returns false. */
    boolean onMarketData(DirectBuffer buffer, int offset, int length) {
        if (batches.isLikeLastTrade(buffer, offset, length)) {
            onTrade(buffer, offset + HEADER);
        } else if (!dispatch(buffer, offset, length)) {
            return false;
        }
        if (unusualSource >= 0) {
            endUnusualTick();
        }
        return true;
    }

    private void endUnusualTick() {
        if (!isBehind && sources.isAwaited(unusualSource)) {
            sources.checkContinuity(unusualSource);
        }
        tickRouter.setCaveat(0);
        unusualSource = -1;
    }

    private boolean dispatch(DirectBuffer buffer, int offset, int length) {
        if (length < HEADER) {
            outputs.refuse(RefusalReason.MALFORMED, BAD_LENGTH);
        } else if (length > Streams.MAX_MESSAGE_LENGTH) {
            outputs.refuse(RefusalReason.OVERSIZED, TOO_LONG);
        } else if (header.wrap(buffer, offset).schemaId() != MessageHeaderDecoder.SCHEMA_ID) {
            outputs.refuse(RefusalReason.UNKNOWN_MESSAGE, OTHER_SCHEMA);
        } else {
            switch (header.templateId()) {
                case TradeDecoder.TEMPLATE_ID -> {
                    if (isWhole(length - HEADER, TradeDecoder.TEMPLATE_ID)) {
                        batches.noteWholeTrade(buffer, offset, length);
                        onTrade(buffer, offset + HEADER);
                    }
                }
                case QuoteDecoder.TEMPLATE_ID -> onQuote(buffer, offset + HEADER, length - HEADER);
                case FxRateDecoder.TEMPLATE_ID -> onFxRate(buffer, offset + HEADER, length - HEADER);
                case HaltDecoder.TEMPLATE_ID -> onHalt(buffer, offset + HEADER, length - HEADER);
                case BookStatusDecoder.TEMPLATE_ID -> onBookStatus(buffer, offset + HEADER, length - HEADER);
                case BustDecoder.TEMPLATE_ID -> onBust(buffer, offset + HEADER, length - HEADER);
                case ClockDecoder.TEMPLATE_ID -> onFeedClock(buffer, offset + HEADER, length - HEADER);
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
        if (readClock(buffer, offset + HEADER, length - HEADER)) {
            if (clockInput.history() == Bool.TRUE && !guard.isFeedTime()) {
                clock.catchUpTo(clockInput.time());
            } else {
                clock.advanceTo(clockInput.time(), clockInput.history() != Bool.TRUE);
            }
        }
        return true;
    }

    /** Reads the fields where the generated decoder would. Every version of the schema has them. */
    private void onTrade(DirectBuffer buffer, int offset) {
        long key = buffer.getLong(offset + TradeDecoder.instrumentEncodingOffset(), TradeDecoder.BYTE_ORDER);
        long price = buffer.getLong(offset + TradeDecoder.priceEncodingOffset(), TradeDecoder.BYTE_ORDER);
        long timeNs = buffer.getLong(offset + TradeDecoder.timeEncodingOffset(), TradeDecoder.BYTE_ORDER);
        int source = Byte.toUnsignedInt(buffer.getByte(offset + TradeDecoder.sourceEncodingOffset()));
        long sequence = source == 0
                ? 0
                : buffer.getLong(offset + TradeDecoder.sequenceEncodingOffset(), TradeDecoder.BYTE_ORDER);
        onTrade(timeNs, source, sequence, key, price);
    }

    /** Applies a trade that is not numbered and needs no decoding. */
    void onTrade(long timeNs, long key, long price) {
        onTrade(timeNs, 0, 0, key, price);
        if (unusualSource >= 0) {
            endUnusualTick();
        }
    }

    private void onTrade(long timeNs, int source, long sequence, long key, long price) {
        if (!isUsualPrice(price) && !takesUnusualTrade(timeNs, source, sequence, key, price)) {
            return;
        }
        // A trade also ends a halt, so the later of the two counts, whichever arrives first.
        int parts = admit(timeNs, source, sequence, key, GapDetector.LAST | GapDetector.HALT);
        if ((parts & GapDetector.HALT) != 0) {
            tickRouter.onTrade(key, price, clock.nowNs(), outputs.input());
        } else if (parts != 0) {
            tickRouter.onTradeBeforeHalt(key, price, clock.nowNs(), outputs.input());
        }
    }

    /** Tells whether a trade's unusual price counts. One that stands for no price still has its time and number. */
    private boolean takesUnusualTrade(long timeNs, int source, long sequence, long key, long price) {
        if (prices.isNoPrice(key, price)) {
            admit(timeNs, source, sequence, key, 0);
            return false;
        }
        if (!prices.isPrice(key, price)) {
            refuse(BAD_PRICE);
            return false;
        }
        return true;
    }

    private void onQuote(DirectBuffer buffer, int offset, int length) {
        if (isWhole(length, QuoteDecoder.TEMPLATE_ID)) {
            quote.wrap(buffer, offset, length, actingVersion);
            long key = quote.instrument();
            long bid = quote.bid();
            long ask = quote.ask();
            if (!(isAbsent(bid) || isUsualPrice(bid)) || !(isAbsent(ask) || isUsualPrice(ask))) {
                if (!(isAbsent(bid) || prices.isPrice(key, bid)) || !(isAbsent(ask) || prices.isPrice(key, ask))) {
                    refuse(BAD_PRICE);
                    return;
                }
                bid = prices.isNoPrice(key, bid) ? Prices.WITHDRAWN : bid;
                ask = prices.isNoPrice(key, ask) ? Prices.WITHDRAWN : ask;
            }
            int parts = admit(
                    quote.time(),
                    quote.source(),
                    quote.sequence(),
                    key,
                    part(bid, GapDetector.BID) | part(ask, GapDetector.ASK));
            if (parts != 0) {
                tickRouter.onQuote(
                        key,
                        ifSet(bid, parts & GapDetector.BID),
                        ifSet(ask, parts & GapDetector.ASK),
                        clock.nowNs(),
                        outputs.input());
            }
        }
    }

    private void onFxRate(DirectBuffer buffer, int offset, int length) {
        if (isWhole(length, FxRateDecoder.TEMPLATE_ID)) {
            fxRate.wrap(buffer, offset, length, actingVersion);
            long last = fxRate.last();
            long bid = fxRate.bid();
            long ask = fxRate.ask();
            if (!(last == Prices.NO_NEWS || isRate(last))
                    || !(isAbsent(bid) || isRate(bid))
                    || !(isAbsent(ask) || isRate(ask))) {
                outputs.refuse(RefusalReason.OUT_OF_RANGE, BAD_RATE);
                return;
            }
            // Any later rate outranks an earlier one, whether it was dealt or quoted.
            boolean news = last != Prices.NO_NEWS || bid != Prices.NO_NEWS || ask != Prices.NO_NEWS;
            if (admit(fxRate.time(), fxRate.source(), fxRate.sequence(), fxRate.pair(), news ? GapDetector.LAST : 0)
                    != 0) {
                tickRouter.onFxRate(fxRate.pair(), last, bid, ask, clock.nowNs());
            }
        }
    }

    private void onHalt(DirectBuffer buffer, int offset, int length) {
        if (isWhole(length, HaltDecoder.TEMPLATE_ID)) {
            halt.wrap(buffer, offset, length, actingVersion);
            if (admit(halt.time(), halt.source(), halt.sequence(), halt.instrument(), GapDetector.HALT) != 0) {
                tickRouter.onHalt(halt.instrument(), halt.halted() != Bool.FALSE, clock.nowNs());
            }
        }
    }

    private void onBookStatus(DirectBuffer buffer, int offset, int length) {
        if (isKnown() && isWhole(length, BookStatusDecoder.TEMPLATE_ID)) {
            bookStatus.wrap(buffer, offset, length, actingVersion);
            long key = bookStatus.instrument();
            if (admit(
                            bookStatus.time(),
                            bookStatus.source(),
                            bookStatus.sequence(),
                            key,
                            GapDetector.BID | GapDetector.ASK)
                    != 0) {
                // A state of a later schema is taken as the most cautious one.
                BookState given = bookStatus.state();
                BookState state = given == BookState.REBUILT || given == BookState.INTACT ? given : BookState.UNKNOWN;
                if (state == BookState.UNKNOWN) {
                    sources.reportUnknownBook(bookStatus.source());
                }
                tickRouter.onBookState(key, state, clock.nowNs());
            }
        }
    }

    private void onBust(DirectBuffer buffer, int offset, int length) {
        if (isKnown() && isWhole(length, BustDecoder.TEMPLATE_ID)) {
            long key = bust.wrap(buffer, offset, length, actingVersion).instrument();
            if (!prices.isPrice(key, bust.price())) {
                refuse(BAD_PRICE);
            } else if (admit(bust.time(), bust.source(), bust.sequence(), key, GapDetector.LAST) != 0) {
                tickRouter.onBust(key, bust.price(), clock.nowNs());
            }
        }
    }

    /** Refuses a book status or a bust as the first release did, while its rules are in force or the header is of its schema. */
    private boolean isKnown() {
        if (header.version() > 0 && outputs.version().has(RuleChange.FEEDS_REPORT_BOOKS_AND_BUSTS)) {
            return true;
        }
        outputs.refuse(RefusalReason.UNKNOWN_MESSAGE, NOT_MARKET_DATA);
        return false;
    }

    private void onFeedClock(DirectBuffer buffer, int offset, int length) {
        if (readClock(buffer, offset, length) && guard.isFeedTime()) {
            if (guard.allowsJump(clockInput.time())) {
                clock.advanceTo(clockInput.time(), clockInput.history() != Bool.TRUE);
            } else {
                outputs.refuse(RefusalReason.OUT_OF_RANGE, WILD_CLOCK);
            }
        }
    }

    private boolean readClock(DirectBuffer buffer, int offset, int length) {
        return isWhole(length, ClockDecoder.TEMPLATE_ID)
                && isTime(clockInput.wrap(buffer, offset, length, actingVersion).time());
    }

    /** Lets a sound tick in and moves time on to it. Returns which of its {@link GapDetector} parts to apply, if any. */
    private int admit(long timeNs, int source, long sequence, long key, int parts) {
        if (!isTime(timeNs)) {
            return 0;
        }
        if (source != 0 && sequence < 1) {
            return refuse(BAD_SEQUENCE);
        }
        if (source != 0 && sources.dropsDuplicate(source, sequence)) {
            return 0;
        }
        if (guard.isTooOld(timeNs, clock.nowNs()) || !guard.allowsTick(timeNs)) {
            return refuse(guard.isTooOld(timeNs, clock.nowNs()) ? TOO_OLD : WILD_TICK);
        }
        if (guard.isFeedTime()) {
            clock.advanceTo(timeNs, true);
        }
        int current = sources.admit(source, sequence, key, parts);
        isBehind = guard.isBehind(timeNs, clock.nowNs());
        if (isBehind || sources.keepsGap() || sources.isAwaited(source)) {
            beginUnusualTick(source, timeNs);
        }
        return current;
    }

    private void beginUnusualTick(int source, long timeNs) {
        unusualSource = source;
        if (isBehind) {
            guard.reportBehind(source, timeNs);
        }
        tickRouter.setCaveat(TickCaveat.of(sources.keepsGap() ? Flags.GAP : 0, isBehind ? clock.nowNs() - timeNs : 0));
    }

    private int refuse(byte[] text) {
        outputs.refuse(RefusalReason.OUT_OF_RANGE, text);
        return 0;
    }

    /** A message has the length of its own version. One that is later than the engine's may have any greater length. */
    private boolean isWhole(int length, int template) {
        SchemaLayout layout = outputs.layout().reading(header.version());
        actingVersion = layout.version();
        int knownLength = layout.blockLength(template);
        int blockLength = header.blockLength();
        if ((blockLength == knownLength && length == knownLength)
                || (header.version() > actingVersion && blockLength >= knownLength && length >= blockLength)) {
            return true;
        }
        outputs.refuse(RefusalReason.MALFORMED, BAD_LENGTH);
        return false;
    }

    private boolean isTime(long timeNs) {
        if (timeNs >= 0 && timeNs < InputFields.END_OF_TIME_NS) {
            return true;
        }
        refuse(BAD_TIME);
        return false;
    }

    private static int part(long value, int part) {
        return value == Prices.NO_NEWS ? 0 : part;
    }

    private static long ifSet(long value, int part) {
        return part == 0 ? Prices.NO_NEWS : value;
    }

    private static byte[] text(String text) {
        return text.getBytes(UTF_8);
    }
}
