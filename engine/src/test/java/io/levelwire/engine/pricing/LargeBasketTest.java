package io.levelwire.engine.pricing;

import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.rig.CompositionBuilder;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LargeBasketTest {
    @Test
    void theLargestPricesAndShareCountsDoNotOverflow() {
        int constituents = 20_000;
        CompositionBuilder all = basket();
        List<ClosingPrices.Entry> closes = new ArrayList<>();
        for (int i = 0; i < constituents; i++) {
            all.constituent("S" + i, new BigDecimal("1e13"));
            closes.add(new ClosingPrices.Entry("S" + i, new BigDecimal("1e7")));
        }
        Rig rig = new Rig().send(all, equity("X"), new ClosingPrices(LocalDate.parse(TermsBuilder.BASE_DATE), closes));

        rig.at("2024-01-03T09:30").trade("S0", "0.00000001").until("2024-01-03T10:00");

        assertThat(rig.published().briefLevels("X")).containsExactly("10:00 POINT 999.95 INDICATIVE carried");
    }
}
