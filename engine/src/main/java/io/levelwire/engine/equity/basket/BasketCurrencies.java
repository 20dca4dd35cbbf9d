package io.levelwire.engine.equity.basket;

import io.levelwire.engine.refdata.Instrument;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The currencies of a basket's constituents, numbered in order of first appearance. */
public final class BasketCurrencies {
    private final int[] numbers;
    private final List<Instrument> firsts = new ArrayList<>(1);
    private final List<String> codes = new ArrayList<>(1);

    /** Numbers the currencies of some constituents, counting those that are listed without one as in {@code unlisted}. */
    BasketCurrencies(HeldShares[] rows, String unlisted) {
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

    boolean has(String code) {
        return codes.contains(code);
    }
}
