package io.levelwire.engine.refdata;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.ClosesEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.version.SchemaLayout;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.agrona.MutableDirectBuffer;

/** Closes of one date. They may come before or after the day's close; each index looks them up by date. */
public record ClosingPrices(LocalDate date, List<Entry> entries) implements Input {
    /** The most entries that a message on the market data stream can hold. */
    public static final int MAX_ENTRIES = SchemaLayout.LATEST.entriesThatFit(ClosesEncoder.TEMPLATE_ID);

    private static final BigDecimal MAX_VALUE = new BigDecimal("1e15");
    private static final BigDecimal MIN_RATE = new BigDecimal("1e-12");

    /** One symbol's close. */
    public record Entry(String symbol, BigDecimal price) {
        public Entry {
            symbol = InputFields.symbol(symbol);
            require(
                    ClosingPrice.fits(InputFields.number(price)) || price.abs().compareTo(MAX_VALUE) <= 0,
                    "a close is beyond 1e15");
            require(
                    !Symbols.isCurrencyPair(symbol) || price.compareTo(MIN_RATE) >= 0,
                    "an FX fixing must be above zero");
        }
    }

    public ClosingPrices {
        InputFields.date(date);
        entries = List.copyOf(entries);
    }

    /** Divides a date's closes among as few messages as will hold them. */
    public static List<ClosingPrices> inMessages(LocalDate date, List<Entry> entries) {
        List<ClosingPrices> messages = new ArrayList<>();
        for (int from = 0; from < entries.size(); from += MAX_ENTRIES) {
            messages.add(new ClosingPrices(date, entries.subList(from, Math.min(from + MAX_ENTRIES, entries.size()))));
        }
        return messages;
    }

    public static ClosingPrices decode(InputMessage message) {
        return message.read(new ClosesDecoder(), in -> {
            List<Entry> entries = new ArrayList<>();
            ClosesDecoder.PricesDecoder prices = in.prices();
            if (prices.actingBlockLength() < message.layout().entryLength(ClosesDecoder.TEMPLATE_ID)) {
                throw new RefusalException(RefusalReason.MALFORMED, "the closes are truncated");
            }
            prices.forEach(entry -> entries.add(new Entry(entry.symbol(), InputFields.number(entry.price()))));
            return new ClosingPrices(InputFields.date(in.date()), entries);
        });
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        ClosesEncoder out = new ClosesEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        ClosesEncoder.PricesEncoder prices =
                out.date(InputFields.epochDay(date)).pricesCount(entries.size());
        entries.forEach(entry -> Decimals.put(
                prices.next()
                        .putSymbol(InputFields.symbolBytes(entry.symbol()), 0)
                        .price(),
                entry.price()));
        return out.limit();
    }
}
