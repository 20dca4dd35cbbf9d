package io.levelwire.engine.derived;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.CurrencyPairDecoder;
import io.levelwire.codecs.sbe.CurrencyPairEncoder;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.FxConversion;

/**
 * The FX rate of a derived index: units of {@code quote} per unit of {@code base}.
 *
 * @param fixing the preferred source of its fixings, or empty
 */
public record CurrencyPair(String base, String quote, String fixing) {
    public CurrencyPair {
        base = InputFields.currency(base);
        quote = InputFields.currency(quote);
        fixing = FxConversion.source(fixing);
        require(!base.equals(quote), "fx must be a pair of two currencies");
    }

    FxConversion conversion() {
        return new FxConversion(base, quote, fixing, DecimalMath.UNROUNDED);
    }

    static CurrencyPair decode(CurrencyPairDecoder in) {
        return new CurrencyPair(in.base(), in.quote(), in.fixing());
    }

    void encode(CurrencyPairEncoder out) {
        out.base(base).quote(quote).fixing(fixing);
    }
}
