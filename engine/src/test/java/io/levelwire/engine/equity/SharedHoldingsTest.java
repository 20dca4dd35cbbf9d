package io.levelwire.engine.equity;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.equity.basket.BasketHoldings;
import io.levelwire.engine.equity.basket.Entitlement;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.equity.basket.SharedWork;
import io.levelwire.engine.equity.series.BasketValuation;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.EquityBuilder;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Equal holdings are one object, and nothing that is remembered about them outlives what it was worked out from. */
class SharedHoldingsTest {
    private static final LocalDate DAY = LocalDate.parse("2024-01-03");

    private final InstrumentRegistry instruments = new InstrumentRegistry();
    private final SharedWork shared = new SharedWork();

    @Test
    void seriesThatAdjustAPriceDifferentlyShareTheirSharesAndThenTheNextClose() {
        close("2024-01-02", "A=50 B=25");
        BasketHoldings closing = closed(holdings("10"));
        BasketHoldings net = lessDividend(closing, "0.7");
        BasketHoldings gross = lessDividend(closing, "1");

        assertThat(lessDividend(closing, "0.7")).isSameAs(net).isNotEqualTo(gross);
        assertThat(net.shares()).isSameAs(gross.shares());
        close("2024-01-03", "A=49 B=26");
        assertThat(closed(net)).isSameAs(closed(gross));
    }

    @Test
    void sharesThatDifferOnlyInScaleAreNotShared() {
        assertThat(holdings("10")).isSameAs(holdings("10")).isNotEqualTo(holdings("10.0"));
    }

    @Test
    void restoredHoldingsAreSharedAgain() {
        close("2024-01-02", "A=50 B=25");
        BasketHoldings net = lessDividend(closed(holdings("10")), "0.7");
        StateWriter out = new StateWriter();
        net.save(out);

        assertThat(BasketHoldings.restore(new StateReader(out.toBytes()), instruments, shared.interner()))
                .isSameAs(net);
    }

    @Test
    void aCloseOrCorrectionBetweenTwoSeriesReachesTheSecond() {
        BasketHoldings held = holdings("10");
        close("2024-01-03", "A=50 B=25");
        BasketHoldings first = closed(held);
        assertThat(held.shares().haveCloses(DAY, instruments)).isTrue();

        close("2024-01-03", "A=51");
        BasketHoldings second = closed(held);
        instruments.correct("B", DAY, null);

        assertThat(first.prices()).extracting(BigDecimal::intValue).containsExactly(50, 25);
        assertThat(second.prices()).extracting(BigDecimal::intValue).containsExactly(51, 25);
        assertThat(closed(held).prices()).extracting(BigDecimal::intValue).containsExactly(51, 0);
        assertThat(held.shares().haveCloses(DAY, instruments)).isFalse();
    }

    @Test
    void aListingOrFixingBetweenTwoSeriesReachesTheSecond() {
        close("2024-01-03", "A=50 B=25 EUR/USD=2");
        BasketHoldings held = closed(holdings("10"));
        assertThat(value(held)).isEqualByComparingTo("750");

        instruments.list(new Listing("B", "EUR", "", null));
        assertThat(value(held)).isEqualByComparingTo("1000");
        close("2024-01-03", "EUR/USD=3");
        assertThat(value(held)).isEqualByComparingTo("1250");
        instruments.correct("EUR/USD", DAY, new ClosingPrice(DAY, BigDecimal.TEN));
        assertThat(value(held)).isEqualByComparingTo("3000");
    }

    private BasketHoldings holdings(String shares) {
        return BasketHoldings.of(
                false,
                Stream.of("A", "B")
                        .map(symbol -> new Holding(instruments.get(symbol), new BigDecimal(shares)))
                        .toList(),
                shared.interner());
    }

    private BasketHoldings closed(BasketHoldings holdings) {
        return holdings.withCloses(DAY, DecimalMath.UNROUNDED, instruments, shared.interner());
    }

    private BasketHoldings lessDividend(BasketHoldings holdings, String cash) {
        Portfolio portfolio = new Portfolio(holdings);
        portfolio.get("A").adjust(DAY, Entitlement.ofCash(new BigDecimal(cash)));
        return portfolio.toHoldings(shared.interner());
    }

    private BigDecimal value(BasketHoldings holdings) {
        return new BasketValuation(EquityBuilder.equity("X").build(), instruments, shared, DAY).value(holdings);
    }

    private void close(String date, String prices) {
        instruments.add(Notation.closes(date, prices), 1, 0);
    }
}
