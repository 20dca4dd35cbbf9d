package io.levelwire.engine.equity.basket;

import io.levelwire.engine.pricing.BasketPositions;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The currencies of a basket's constituents, numbered in order of first appearance. */
public final class BasketCurrencies {
    private final HeldShares[] rows;
    private final BigDecimal[] indexShares;
    private final int[] numbers;
    private final List<Instrument> firsts = new ArrayList<>(1);
    private final List<String> codes = new ArrayList<>(1);
    private @Nullable Map<String, BasketCurrencies> resolved;
    private @Nullable BasketPositions positions;

    /** Numbers the currencies of some constituents, counting those that are listed without one as in {@code unlisted}. */
    BasketCurrencies(HeldShares[] rows, BigDecimal[] indexShares, String unlisted) {
        this.rows = rows;
        this.indexShares = indexShares;
        numbers = new int[rows.length];
        for (int row = 0; row < rows.length; row++) {
            String code = rows[row].instrument().currencyOr(unlisted);
            if (!codes.contains(code)) {
                codes.add(code);
                firsts.add(rows[row].instrument());
            }
            numbers[row] = codes.indexOf(code);
        }
    }

    /** Returns the first constituent in each currency. */
    public List<Instrument> firsts() {
        return Collections.unmodifiableList(firsts);
    }

    /** Returns the number of each constituent's currency. The array must not be changed. */
    public int[] numbers() {
        return numbers;
    }

    /** Returns the numbering for an index currency, which those listed without a currency have too. */
    public BasketCurrencies resolvedIn(String currency) {
        if (!codes.contains("") || !codes.contains(currency)) {
            return this;
        }
        resolved = resolved == null ? new HashMap<>() : resolved;
        return resolved.computeIfAbsent(currency, code -> new BasketCurrencies(rows, indexShares, code));
    }

    /** Returns the basket as the tick path takes it, in this numbering. */
    public BasketPositions positions() {
        if (positions == null) {
            long[] keys = new long[rows.length];
            Arrays.setAll(keys, row -> rows[row].instrument().key());
            positions = new BasketPositions(keys, indexShares, numbers);
        }
        return positions;
    }
}
