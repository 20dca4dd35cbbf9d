package io.levelwire.gateway.file.csv;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CountryCodesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            de | DE
            DEU | DE
            GERMANY | DE
            U.S.A. | US
            United States of America | US
            UK | GB
            The Netherlands | NL
            Hong Kong | HK
            Korea, Republic of | KR
            South Korea | KR
            T\u00FCrkiye | TR
            Cote d'Ivoire | CI
            Trinidad and Tobago | TT
            Saint Lucia | LC
            ST | ST
            NA | NA
            """)
    void readsCodesAndNames(String text, String code) {
        assertThat(CountryCodes.find(text)).contains(code);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "N/A", "#N/A", "XX", "Europe"})
    void guessesAtNothingElse(String text) {
        assertThat(CountryCodes.find(text)).isEmpty();
    }
}
