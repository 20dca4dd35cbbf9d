package io.levelwire.codecs.wire;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SymbolsTest {
    /** Vectors of the FNV reference suite that have no lower-case letter, which a key would convert to upper case. */
    @ParameterizedTest
    @CsvSource({"'', cbf29ce484222325", "127.0.0.1, aabafe7104d914be", "64.81.78.68, e729bac5d2a8d3a7"})
    void aKeyIsFnv1a(String symbol, String hash) {
        assertThat(Symbols.key(symbol)).isEqualTo(Long.parseUnsignedLong(hash, 16));
    }

    @Test
    void onlyAsciiLettersLoseTheirCase() {
        assertThat(Symbols.key("petr4")).isEqualTo(Symbols.key("PETR4"));
        assertThat(Symbols.canonical("ação")).isEqualTo("AçãO");
    }

    @ParameterizedTest
    @CsvSource({"USD/BRL, true", "USD/BRL@WM, true", "USD/BRL@, false", "BRK/B, false", "USD/BRLX, false"})
    void aCurrencyPairIsTwoCodesAndPerhapsASource(String symbol, boolean expected) {
        assertThat(Symbols.isCurrencyPair(symbol)).isEqualTo(expected);
    }
}
