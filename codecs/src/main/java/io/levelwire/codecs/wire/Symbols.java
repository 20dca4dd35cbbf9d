package io.levelwire.codecs.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Pattern;

/** Symbols and index ids, and the 64-bit keys that stand for them in ticks and levels. */
public final class Symbols {
    private static final long FNV_OFFSET = 0xcbf29ce484222325L;
    private static final long FNV_PRIME = 0x100000001b3L;
    private static final Pattern CURRENCY_PAIR = Pattern.compile("[A-Z]{3}/[A-Z]{3}(@.+)?");

    private Symbols() {}

    /**
     * Returns the key of a symbol or an index id: FNV-1a over its canonical form. Anyone can compute it, so a feed
     * needs no directory and two appliances derive the same keys independently. This may allocate; cache the result.
     */
    public static long key(String symbol) {
        long hash = FNV_OFFSET;
        String canonical = canonical(symbol);
        int at = 0;
        for (; at < canonical.length() && canonical.charAt(at) < 0x80; at++) {
            hash = (hash ^ canonical.charAt(at)) * FNV_PRIME;
        }
        if (at < canonical.length()) {
            for (byte b : canonical.substring(at).getBytes(UTF_8)) {
                hash = (hash ^ (b & 0xff)) * FNV_PRIME;
            }
        }
        return hash;
    }

    /** Converts only ASCII letters to upper case, so that the result depends on no locale and no Unicode version. */
    public static String canonical(String symbol) {
        char[] chars = null;
        for (int i = 0; i < symbol.length(); i++) {
            char c = symbol.charAt(i);
            if (c >= 'a' && c <= 'z') {
                chars = chars == null ? symbol.toCharArray() : chars;
                chars[i] = (char) (c - 'a' + 'A');
            }
        }
        return chars == null ? symbol : new String(chars);
    }

    /** Tells whether a canonical symbol is an FX rate, such as {@code USD/BRL} or {@code USD/BRL@WM}. */
    public static boolean isCurrencyPair(String symbol) {
        return symbol.length() >= 7
                && symbol.charAt(3) == '/'
                && CURRENCY_PAIR.matcher(symbol).matches();
    }
}
