package io.levelwire.engine.equity;

import static io.levelwire.engine.equity.WorkedExample.FRIDAY;
import static io.levelwire.engine.equity.WorkedExample.MONDAY;
import static io.levelwire.engine.equity.WorkedExample.THURSDAY;
import static io.levelwire.engine.equity.WorkedExample.WEDNESDAY;
import static io.levelwire.engine.equity.WorkedExample.index;
import static io.levelwire.engine.rig.ActionBuilder.dividend;
import static io.levelwire.engine.rig.CommandBuilder.load;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.EquityBuilder;
import io.levelwire.engine.rig.Notices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A pays 10 in the {@link WorkedExample}. */
class DatedWithholdingTest {
    @ParameterizedTest
    @CsvSource({
        "BR, 2024-01-03, 41",
        "BR, 2024-01-04, 42",
        "BR, 2024-01-05, 42",
        "BR, 2024-01-08, 43",
        "US, 2024-01-08, 40",
        "FR, 2024-01-04, 41",
        "FR, 2024-01-05, 45"
    })
    void theRateIsThatOfTheExDate(String country, String exDate, String price) {
        EquityBuilder index = net().withholdingFrom(MONDAY, "BR=0.3")
                .withholdingFrom(THURSDAY, "BR=0.2")
                .withholdingFrom(FRIDAY, "*=0.5");
        WorkedExample run = new WorkedExample(new Listing("A", "", country, null), index, dividend(exDate, "A", "10"));
        run.rig.restart();
        assertThat(run.opening(exDate)).startsWith("10 A at " + price + ",");
    }

    @Test
    void aRunningIndexTakesARateForExDatesToComeAndNoOther() {
        WorkedExample run = new WorkedExample(net(), dividend(THURSDAY, "A", "10"));
        assertThat(Notices.answer(run.rig, load(net().withholdingFrom(WEDNESDAY, "*=0.5"))))
                .startsWith("no");
        assertThat(Notices.answer(
                        run.rig, load(net().withholdingFrom(THURSDAY, "*=0.5").fixing("WM"))))
                .startsWith("no");
        assertThat(Notices.answer(run.rig, load(net().withholdingFrom(THURSDAY, "*=0.5"))))
                .isEqualTo("yes: new withholding rates: 1");
        assertThat(run.openingDespiteRefusals(THURSDAY)).isEqualTo("10 A at 45, 20 B at 25, divisor 0.95");
        assertThat(Notices.answer(run.rig.restart(), load(net().withholdingFrom(THURSDAY, "*=0.5"))))
                .isEqualTo("yes: nothing is new");
    }

    @ParameterizedTest
    @CsvSource({"USA, US, true", "USA, GB, false", "FR, US, false"})
    void aLoadWarnsOfACountryThatEndsARate(String before, String after, boolean warns) {
        WorkedExample run = new WorkedExample(
                new Listing("A", "", before, null),
                index().returns(EquityReturn.NET).withholding("USA=0.3 GB=0"));
        String answer = Notices.answer(run.rig, load(new Listing("A", "", after, null)));
        assertThat(answer).startsWith("yes: new listings: 1");
        assertThat(answer.contains("the new country of A has no withholding rate"))
                .isEqualTo(warns);
    }

    private static EquityBuilder net() {
        return index().returns(EquityReturn.NET).withholding("US=0 *=0.1");
    }
}
