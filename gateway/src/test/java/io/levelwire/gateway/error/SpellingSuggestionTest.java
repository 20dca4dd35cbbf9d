package io.levelwire.gateway.error;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpellingSuggestionTest {
    @ParameterizedTest
    @CsvSource({"prcie,price", "PRICE,price", "basedate,base_date", "base_levl,base_level", "volume,", "xy,"})
    void suggestsOnlyWhatIsNear(String word, String nearest) {
        assertThat(SpellingSuggestion.nearest(word, List.of("id", "price", "base_date", "base_level")))
                .isEqualTo(Optional.ofNullable(nearest));
    }
}
