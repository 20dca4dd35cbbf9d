package io.levelwire.engine.derived;

import static io.levelwire.engine.input.Refused.require;

import io.levelwire.codecs.sbe.CurrencyPairDecoder;
import io.levelwire.codecs.sbe.CurrencyPairEncoder;
import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.price.Conversion;
import java.util.Optional;

/**
 * The FX rate of a derived index: units of {@code quote} per unit of {@code base}.
 *
 * @param fixing the preferred source of its fixings, or empty
 */
public record Pair(String base, String quote, String fixing) {
    public Pair {
        base = Fields.currency(base);
        quote = Fields.currency(quote);
        fixing = Conversion.source(fixing);
        require(!base.equals(quote), "fx must be a pair of two currencies");
    }

    Optional<Conversion> conversion() {
        return Optional.of(new Conversion(base, quote, fixing, Arithmetic.UNROUNDED));
    }

    static Pair decode(CurrencyPairDecoder in) {
        return new Pair(in.base(), in.quote(), in.fixing());
    }

    void encode(CurrencyPairEncoder out) {
        out.base(base).quote(quote).fixing(fixing);
    }
}
