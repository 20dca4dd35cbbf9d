package io.levelwire.engine.refdata;

import java.util.Map;

/** The currencies in which exchanges quote shares that are hundredths of another: pence, South African cents and agorot. */
public final class MinorCurrencies {
    private static final Map<String, String> MAJORS = Map.of("GBX", "GBP", "ZAC", "ZAR", "ILA", "ILS");

    private MinorCurrencies() {}

    /** Returns the currency that a canonical code is a hundredth of, or else the code itself. */
    public static String major(String code) {
        return MAJORS.getOrDefault(code, code);
    }

    /** Returns the power of ten that turns an amount in a currency into one in its {@link #major}. */
    static int exponent(String code) {
        return MAJORS.containsKey(code) ? -2 : 0;
    }
}
