package io.levelwire.gateway.sequencer;

import io.levelwire.codecs.sbe.BookStatusDecoder;
import io.levelwire.codecs.sbe.BustDecoder;
import io.levelwire.codecs.sbe.FxRateDecoder;
import io.levelwire.codecs.sbe.HaltDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.QuoteDecoder;
import io.levelwire.codecs.sbe.TradeDecoder;
import io.levelwire.gateway.journal.JournalEntry;

/** The fields that trades, quotes, rates, halts, book statuses and busts have in the same places. */
public final class TickFields {
    private static final int BODY = MessageHeaderDecoder.ENCODED_LENGTH;

    /** The sequence and the source, which lie side by side in each of them. */
    private static final int NUMBER_BYTES = TradeDecoder.sequenceEncodingLength() + TradeDecoder.sourceEncodingLength();

    private TickFields() {}

    /** Tells whether an entry is a whole message of one of these kinds. */
    public static boolean isTick(JournalEntry entry) {
        return numberOffset(entry) > 0 && entry.length() >= BODY + numberOffset(entry) + NUMBER_BYTES;
    }

    /** Returns the time of a tick or a clock, or 0 if it is cut off. */
    public static long timeNs(JournalEntry entry) {
        return entry.length() < BODY + Long.BYTES ? 0 : field(entry, TradeDecoder.timeEncodingOffset());
    }

    public static long key(JournalEntry tick) {
        return field(tick, TradeDecoder.instrumentEncodingOffset());
    }

    /** Returns a copy of a message of these kinds that has another tick's source and sequence. */
    public static byte[] numberedAs(JournalEntry tick, byte[] message) {
        byte[] copy = message.clone();
        tick.buffer()
                .getBytes(
                        tick.offset() + BODY + numberOffset(tick),
                        copy,
                        BODY + numberOffset(new MessageCopy(tick.kind(), copy)),
                        NUMBER_BYTES);
        return copy;
    }

    private static int numberOffset(JournalEntry entry) {
        return switch (entry.templateId()) {
            case TradeDecoder.TEMPLATE_ID -> TradeDecoder.sequenceEncodingOffset();
            case QuoteDecoder.TEMPLATE_ID -> QuoteDecoder.sequenceEncodingOffset();
            case FxRateDecoder.TEMPLATE_ID -> FxRateDecoder.sequenceEncodingOffset();
            case HaltDecoder.TEMPLATE_ID -> HaltDecoder.sequenceEncodingOffset();
            case BookStatusDecoder.TEMPLATE_ID -> BookStatusDecoder.sequenceEncodingOffset();
            case BustDecoder.TEMPLATE_ID -> BustDecoder.sequenceEncodingOffset();
            default -> 0;
        };
    }

    private static long field(JournalEntry entry, int offset) {
        return entry.buffer().getLong(entry.offset() + BODY + offset, TradeDecoder.BYTE_ORDER);
    }
}
