package io.levelwire.engine.refdata;

import io.levelwire.codecs.sbe.ListingDecoder;
import io.levelwire.codecs.sbe.ListingEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import java.time.LocalDate;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What is known of an instrument.
 *
 * @param currency empty for the currency of whichever index holds it
 * @param country decides the tax on its dividends; empty if unknown
 * @param lastTrade overrides a futures contract's expiry rule
 */
public record Listing(
        String symbol,
        String currency,
        String country,
        @Nullable LocalDate lastTrade) implements Input {
    public Listing {
        symbol = InputFields.symbol(symbol);
        currency = currency.isEmpty() ? "" : InputFields.currency(currency);
        country = InputFields.country(country);
        if (lastTrade != null) {
            InputFields.date(lastTrade);
        }
    }

    /** Returns its currency, which if none is given is the index's. */
    public String currencyOr(String indexCurrency) {
        return currency.isEmpty() ? indexCurrency : currency;
    }

    public static Listing decode(InputMessage message) {
        return message.read(
                new ListingDecoder(),
                in -> new Listing(in.symbol(), in.currency(), in.country(), InputFields.optionalDate(in.lastTrade())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        return new ListingEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .symbol(symbol)
                .currency(currency)
                .country(country)
                .lastTrade(InputFields.epochDay(lastTrade))
                .limit();
    }

    /** Returns it with the currency and country that it lacks, taken from the listing of the company's former symbol. */
    public Listing completedBy(Listing former) {
        return new Listing(
                symbol, currencyOr(former.currency), country.isEmpty() ? former.country : country, lastTrade);
    }
}
