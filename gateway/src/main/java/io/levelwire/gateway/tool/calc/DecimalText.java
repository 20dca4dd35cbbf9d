package io.levelwire.gateway.tool.calc;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.DecimalDecoder;
import io.levelwire.codecs.wire.Decimals;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Decimals as reports show them. */
final class DecimalText {
    /** More than any rulebook or spreadsheet uses, and fewer than would show the noise of a 34-digit division. */
    private static final MathContext SHOWN = new MathContext(25, RoundingMode.HALF_EVEN);

    private DecimalText() {}

    static BigDecimal of(DecimalDecoder decimal) {
        return requireNonNull(Decimals.get(decimal)).round(SHOWN).stripTrailingZeros();
    }
}
