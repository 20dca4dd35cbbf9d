package io.levelwire.engine.equity;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.Side;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.CompositionBuilder;
import io.levelwire.engine.rig.EquityBuilder;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import io.levelwire.engine.version.EngineVersion;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.stream.Collectors;

/**
 * An example small enough to work out on paper. On Tuesday 2 January 2024 the index closes with 10 A at 50 and 20 B at
 * 25: M is 1000, the divisor 1 and the level 1000. Prices stay there unless a test gives others.
 */
final class WorkedExample {
    static final String TUESDAY = "2024-01-02";
    static final String WEDNESDAY = "2024-01-03";
    static final String THURSDAY = "2024-01-04";
    static final String FRIDAY = "2024-01-05";
    static final String MONDAY = "2024-01-08";
    static final String UNCHANGED = "10 A at 50, 20 B at 25, divisor 1";

    final Rig rig;

    WorkedExample(Input... inputs) {
        rig = Rig.opened(inputs);
    }

    private WorkedExample(Rig rig) {
        this.rig = rig;
    }

    /** Returns the example on an engine of some version. */
    static WorkedExample under(EngineVersion version, Input... inputs) {
        return new WorkedExample(new Rig(new Start(1, TimeSource.FEED).under(version))
                .send(CompositionBuilder.basket("A=10 B=20"))
                .send(inputs)
                .closes(TUESDAY, "A=50 B=25")
                .until(WEDNESDAY + "T09:00"));
    }

    static EquityBuilder index() {
        return equity("X").publishComposition();
    }

    /** Returns the basket that a day opens with, to six places, given that nothing has been refused. */
    String opening(String date) {
        String basket = openingDespiteRefusals(date);
        assertThat(rig.published().refusals()).isEmpty();
        return basket;
    }

    String openingDespiteRefusals(String date) {
        runThrough(date);
        Published.Basket basket = rig.published().baskets("X", Side.OPENING).get(LocalDate.parse(date));
        return basket.constituents().stream()
                        .map(constituent -> brief(constituent.indexShares()) + " " + constituent.symbol() + " at "
                                + brief(constituent.price()))
                        .collect(Collectors.joining(", "))
                + ", divisor " + brief(basket.divisor());
    }

    /** Returns a day's published close. */
    BigDecimal close(String date) {
        runThrough(date);
        return rig.published().closes("X").stream()
                .filter(close -> close.date().toString().equals(date))
                .findFirst()
                .orElseThrow()
                .level();
    }

    private void runThrough(String date) {
        rig.control(Wire.clock(Notation.timeNs(LocalDate.parse(date).plusDays(1) + "T00:00"), true));
    }

    private static String brief(BigDecimal number) {
        return number.setScale(6, RoundingMode.HALF_UP).stripTrailingZeros().toPlainString();
    }
}
