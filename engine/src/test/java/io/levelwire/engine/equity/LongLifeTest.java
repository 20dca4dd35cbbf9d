package io.levelwire.engine.equity;

import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;

/** What an engine no longer needs takes little or no room. */
class LongLifeTest {
    private static final LocalDate DATE = LocalDate.of(2024, 1, 3);

    @Test
    void aRetiredIndexLetsGoOfItsBasket() {
        Rig rig = Rig.opened(equity(terms("X")));
        EquityIndex index = (EquityIndex) rig.engine().inspector().index(Symbols.key("X"));
        assertThat(index.holds("A")).isTrue();

        rig.send(command(CommandKind.RETIRE, "X"));
        assertThat(index.holds("A")).isFalse();

        byte[] state = rig.engine().snapshot();
        assertThat(rig.restart().engine().snapshot()).isEqualTo(state);
    }

    @Test
    void aSupersededCompositionIsPackedAndStillKnown() {
        BasketSchedule baskets = new BasketSchedule(new InstrumentRegistry());
        Composition old = composition(DATE, "1200.50");
        Composition successor = composition(DATE.plusDays(1), "7");
        baskets.add(old, 1);
        baskets.add(successor, 2);
        StateWriter before = new StateWriter();
        baskets.save(before);

        baskets.pack(successor.basket(), successor.date().minusDays(1));

        Composition filed =
                Objects.requireNonNull(baskets.composition("X", DATE)).item();
        assertThat(filed).isNotSameAs(old).isEqualTo(old).hasSameHashCodeAs(old).isSameAs(filed.packed());
        assertThat(baskets.has(old)).isTrue();
        assertThat(baskets.has(composition(DATE, "1200.51"))).isFalse();
        StateWriter after = new StateWriter();
        baskets.save(after);
        assertThat(after.toBytes()).isEqualTo(before.toBytes());

        assertThat(after.length()).isLessThan(new StateWriter().input(old).length());
        BasketSchedule restored = new BasketSchedule(new InstrumentRegistry());
        restored.restore(new StateReader(after.toBytes()));
        assertThat(restored.compositions()).containsExactly(old, successor);
    }

    private static Composition composition(LocalDate date, String shares) {
        return new Composition(
                "X",
                date,
                false,
                List.of(
                        new Composition.Constituent(
                                "A", new BigDecimal(shares), new BigDecimal("0.35"), BigDecimal.ONE),
                        new Composition.Constituent(
                                "B", new BigDecimal("1e12"), BigDecimal.ONE, new BigDecimal("0.123456789"))));
    }
}
