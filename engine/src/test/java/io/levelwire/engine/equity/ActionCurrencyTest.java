package io.levelwire.engine.equity;

import static io.levelwire.engine.equity.WorkedExample.FRIDAY;
import static io.levelwire.engine.equity.WorkedExample.MONDAY;
import static io.levelwire.engine.equity.WorkedExample.THURSDAY;
import static io.levelwire.engine.equity.WorkedExample.TUESDAY;
import static io.levelwire.engine.equity.WorkedExample.UNCHANGED;
import static io.levelwire.engine.equity.WorkedExample.WEDNESDAY;
import static io.levelwire.engine.equity.WorkedExample.index;
import static io.levelwire.engine.rig.ActionBuilder.action;
import static io.levelwire.engine.rig.ActionBuilder.dividend;
import static io.levelwire.engine.rig.CommandBuilder.load;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.Notation.closes;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Upgrade;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.EquityBuilder;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.version.EngineVersion;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Actions in euros, at two dollars each, in the {@link WorkedExample}. */
class ActionCurrencyTest {
    private final Input fixing = closes(TUESDAY, "EUR/USD=2");
    private final Input euroDividend = dividend(THURSDAY, "A", "5").currency("EUR");

    @Test
    void theCloseWaitsForTheFixingBeforeTheExDate() {
        WorkedExample run = new WorkedExample(gross(), fixing, euroDividend);
        run.rig.closes(WEDNESDAY, "A=50 B=25").until(WEDNESDAY + "T16:01");
        assertThat(run.rig.published().closes("X"))
                .noneMatch(close -> close.date().toString().equals(WEDNESDAY) && close.status() == Status.CLOSE);
        run.rig.restart().closes(WEDNESDAY, "EUR/USD=3").closes(THURSDAY, "EUR/USD=4");
        assertThat(run.opening(THURSDAY)).isEqualTo("10 A at 35, 20 B at 25, divisor 0.85");
    }

    @Test
    void eachSeriesTakesItsOwnFixing() {
        WorkedExample run = new WorkedExample(
                EquityBuilder.equity("PLAIN").returns(EquityReturn.GROSS),
                gross().fixing("WM"),
                closes(TUESDAY, "EUR/USD=2 EUR/USD@WM=3"),
                euroDividend);
        assertThat(run.opening(THURSDAY)).isEqualTo("10 A at 35, 20 B at 25, divisor 0.85");
    }

    @Test
    void poundsOnAShareInPenceNeedNoFixingOfTheirOwn() {
        WorkedExample run = new WorkedExample(
                new Listing("A", "GBX", "", null),
                gross(),
                closes(TUESDAY, "GBP/USD=100"),
                dividend(THURSDAY, "A", "0.1").currency("GBP"));
        assertThat(run.opening(THURSDAY)).isEqualTo("10 A at 40, 20 B at 25, divisor 0.9");
    }

    @Test
    void withoutAFixingOnlyAnIndexThatReinvestsItRefusesIt() {
        Input yen = dividend(THURSDAY, "A", "500").currency("JPY");
        assertThat(new WorkedExample(index(), yen).opening(THURSDAY)).isEqualTo(UNCHANGED);
        WorkedExample run = new WorkedExample(gross(), yen);
        assertThat(run.openingDespiteRefusals(THURSDAY)).isEqualTo(UNCHANGED);
        assertThat(run.rig.published().refusals())
                .singleElement()
                .extracting(Published.Refusal::text)
                .asString()
                .contains("no fixing of JPY/USD");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "RIGHTS; 10; 12.5 A at 44, 20 B at 25, divisor 1.05",
                "RIGHTS; 30; 10 A at 50, 20 B at 25, divisor 1",
                "BUYBACK; 40; 7.5 A at 40, 20 B at 25, divisor 0.8",
                "SPIN_OFF; 10; 10 A at 45, 20 B at 25, 2.5 C at 20, divisor 1",
                "DELETE; 37.5; 20 B at 25, divisor 0.4"
            })
    void aPriceIsConvertedToo(ActionType type, String price, String expected) {
        Input inEuros = action(THURSDAY, "A", type)
                .ratio(1, 4)
                .other(type == ActionType.SPIN_OFF ? "C" : "")
                .price(price)
                .currency("EUR");
        assertThat(new WorkedExample(index(), fixing, inEuros).opening(THURSDAY))
                .isEqualTo(expected);
    }

    @Test
    void anAdditionsOldCloseIsAdjustedAtTheFixingOfThatTime() {
        WorkedExample run = new WorkedExample(
                gross(),
                closes(TUESDAY, "C=60 EUR/USD=2"),
                closes(THURSDAY, "EUR/USD=4"),
                dividend(WEDNESDAY, "C", "5").currency("EUR"),
                basket("A=10 C=10").on(THURSDAY));
        assertThat(run.opening(FRIDAY)).isEqualTo("10 A at 50, 10 C at 50, divisor 1");
    }

    /** One more euro at the old fixing is 20 dollars on 10 shares, at a divisor of 0.9. */
    @ParameterizedTest
    @CsvSource({"EUR, 1022.22, 0", "'', 1000.00, 1"})
    void aCorrectionIsInTheDividendsCurrencyAndAtItsFixing(String currency, String level, int refusals) {
        WorkedExample run = new WorkedExample(
                new Listing("A", "", "JP", null),
                gross().correctedCountries("JP"),
                fixing,
                euroDividend,
                closes(THURSDAY, "EUR/USD=4"),
                action(MONDAY, "A", ActionType.DIVIDEND_CORRECTION)
                        .amount("6")
                        .currency(currency)
                        .corrects(THURSDAY));
        assertThat(run.close(MONDAY)).isEqualTo(level);
        assertThat(run.rig.published().refusals()).hasSize(refusals);
    }

    @Test
    void aRowThatTheFirstReleaseAppliedWithoutItsCurrencyLoadsAgainWithAWarning() {
        Input row = dividend(WEDNESDAY, "A", "5").currency("EUR").id("D1");
        WorkedExample run = WorkedExample.under(EngineVersion.FIRST, gross(), fixing, row);
        run.rig.send(new Upgrade(EngineVersion.LATEST));
        assertThat(Notices.answer(run.rig, load(row)))
                .startsWith("yes: nothing is new")
                .contains("A on 2024-01-03 were applied without their currency");
        assertThat(run.opening(WEDNESDAY)).isEqualTo("10 A at 45, 20 B at 25, divisor 0.95");
    }

    private static EquityBuilder gross() {
        return index().returns(EquityReturn.GROSS);
    }
}
