package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.Arithmetic.times;

import io.levelwire.engine.price.Close;
import io.levelwire.engine.price.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;

/** One member of one index. Its price is the index's own: a net and a price series adjust it differently. */
final class Holding {
    final Instrument instrument;
    BigDecimal shares;
    BigDecimal freeFloat = BigDecimal.ONE;
    BigDecimal capFactor = BigDecimal.ONE;

    /** The latest close, adjusted for the actions since. */
    BigDecimal price;

    /** The date of the close behind {@link #price}. */
    LocalDate priceDate;

    Holding(Instrument instrument, BigDecimal shares, Close close) {
        this.instrument = instrument;
        this.shares = shares;
        price = close.price();
        priceDate = close.date();
    }

    String symbol() {
        return instrument.symbol();
    }

    BigDecimal indexShares() {
        return times(times(shares, freeFloat), capFactor);
    }
}
