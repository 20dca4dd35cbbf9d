package io.levelwire.engine.index;

import io.levelwire.engine.output.NameList;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.Supplier;

/** The constituents of a close that lacked a closing price and took one kind of price instead. */
public final class OldPrices {
    private static final int SYMBOLS_NAMED = 6;

    private final NameList symbols = new NameList(SYMBOLS_NAMED);
    private final String treatment;

    private OldPrices(String treatment) {
        this.treatment = treatment;
    }

    public static OldPrices carried() {
        return new OldPrices("is carried from an earlier day");
    }

    public static OldPrices lastOfTheDay() {
        return new OldPrices("is at the day's last prices");
    }

    /** Creates a list of the contracts that a TWAP index had no trade to average in. */
    public static OldPrices settled() {
        return new OldPrices("is at settlement prices for want of trades");
    }

    public void add(String symbol) {
        symbols.add(symbol);
    }

    /** Adds a clause for them, if there are any, given their part of the index's value from 0 to 1. */
    public void describe(Supplier<BigDecimal> share, List<String> clauses) {
        if (symbols.count() > 0) {
            String percent = share.get()
                    .scaleByPowerOfTen(2)
                    .setScale(2, RoundingMode.HALF_UP)
                    .toPlainString();
            clauses.add(percent + "% of its value " + treatment + " (" + symbols + ")");
        }
    }
}
