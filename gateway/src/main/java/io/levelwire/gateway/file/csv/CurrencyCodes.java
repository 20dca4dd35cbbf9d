package io.levelwire.gateway.file.csv;

import io.levelwire.codecs.wire.Symbols;
import java.util.Map;

/**
 * Reads currencies as vendors write them. The engine ignores letter case, so a code in which it matters, such as
 * {@code GBp} for pence, must come through here first.
 */
public final class CurrencyCodes {
    private static final int LENGTH = 3;
    private static final Map<String, String> MINOR = Map.of("GBp", "GBX", "ZAc", "ZAC", "ZAr", "ZAC", "ILs", "ILA");

    private CurrencyCodes() {}

    /** Returns the engine's code for a minor currency, and any other text as it is. */
    public static String read(String text) {
        return MINOR.getOrDefault(text, text);
    }

    /** Does the same to both halves of a pair such as {@code GBp/USD}. Any other symbol stays as it is. */
    public static String inSymbol(String symbol) {
        int end = 2 * LENGTH + 1;
        if (symbol.length() < end
                || symbol.charAt(LENGTH) != '/'
                || !Symbols.isCurrencyPair(Symbols.canonical(symbol))) {
            return symbol;
        }
        return read(symbol.substring(0, LENGTH)) + "/" + read(symbol.substring(LENGTH + 1, end))
                + symbol.substring(end);
    }
}
