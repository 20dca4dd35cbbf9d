package io.levelwire.gateway.sequencer;

import io.levelwire.codecs.sbe.FxRateDecoder;
import io.levelwire.codecs.sbe.HaltDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.QuoteDecoder;
import io.levelwire.codecs.sbe.TradeDecoder;
import io.levelwire.gateway.journal.JournalEntry;

/** The fields that trades, quotes, rates and halts have in the same places. */
public final class TickFields {
    private static final int BODY = MessageHeaderDecoder.ENCODED_LENGTH;

    /** The sequence and the source, which end each of them. */
    private static final int NUMBER_BYTES = TradeDecoder.BLOCK_LENGTH - TradeDecoder.sequenceEncodingOffset();

    private TickFields() {}

    /** Tells whether an entry is a whole message of one of these kinds. */
    public static boolean isTick(JournalEntry entry) {
        return blockLength(entry) > 0 && entry.length() >= BODY + blockLength(entry);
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
                        tick.offset() + BODY + blockLength(tick) - NUMBER_BYTES,
                        copy,
                        copy.length - NUMBER_BYTES,
                        NUMBER_BYTES);
        return copy;
    }

    private static int blockLength(JournalEntry entry) {
        return switch (entry.templateId()) {
            case TradeDecoder.TEMPLATE_ID -> TradeDecoder.BLOCK_LENGTH;
            case QuoteDecoder.TEMPLATE_ID -> QuoteDecoder.BLOCK_LENGTH;
            case FxRateDecoder.TEMPLATE_ID -> FxRateDecoder.BLOCK_LENGTH;
            case HaltDecoder.TEMPLATE_ID -> HaltDecoder.BLOCK_LENGTH;
            default -> 0;
        };
    }

    private static long field(JournalEntry entry, int offset) {
        return entry.buffer().getLong(entry.offset() + BODY + offset, TradeDecoder.BYTE_ORDER);
    }
}
