package io.levelwire.gateway.venue;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.wire.Prices;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

class VenueOutputTest {
    private static final long UNIT = 100_000_000;

    private final RecordingListener listener = new RecordingListener();
    private final VenueContext context = VenueContext.of(new InstrumentNames(List.of()), listener);
    private final VenueOutput output = context.output();
    private final VenueInstrument instrument = context.names().define(7, "ESZ2015", "ESZ5", null);

    @Test
    void anEarlierTimeIsRaised() {
        output.trade(20, instrument, UNIT, 1);
        output.trade(10, instrument, UNIT, 1);

        assertThat(listener.timesNs()).containsExactly(20L, 20L);
    }

    @Test
    void aQuoteGoesOutIfItChangesOrFollowsARebuild() {
        output.quote(1, instrument, Prices.NO_NEWS, Prices.NO_NEWS);
        output.quote(1, instrument, UNIT, Prices.WITHDRAWN);
        output.quote(2, instrument, UNIT, Prices.WITHDRAWN);
        output.bookStatus(3, instrument, BookStatus.UNKNOWN);
        output.bookStatus(4, instrument, BookStatus.REBUILT);
        output.quote(4, instrument, UNIT, Prices.WITHDRAWN);

        assertThat(listener.events())
                .containsExactly(
                        "ESZ2015 quote 1 -", "ESZ2015 book UNKNOWN", "ESZ2015 book REBUILT", "ESZ2015 quote 1 -");
    }

    @Test
    void aPriceOutOfRangeIsCountedAndLeftOut() {
        output.trade(1, instrument, Prices.MAX + 1, 1);

        assertThat(listener.events()).isEmpty();
        assertThat(context.counters().get(VenueCounter.BAD_PRICES)).isEqualTo(1);
    }

    @Test
    void aListSelectsByNumberOrByEitherSymbol() {
        InstrumentNames names = new InstrumentNames(List.of(
                new InstrumentNames.Selection(1L, "MINE", null), new InstrumentNames.Selection(null, "esz5", null)));

        assertThat(names.define(1, "NQZ2015", "NQZ5", BigDecimal.TEN))
                .extracting(VenueInstrument::symbol, VenueInstrument::displayFactor)
                .containsExactly("MINE", BigDecimal.TEN);
        assertThat(names.define(2, "ESZ2015", "ESZ5", null).symbol()).isEqualTo("ESZ2015");
        assertThat(names.define(3, "ESH2016", "ESH6", null)).isNull();
    }
}
