package io.levelwire.engine.equity;

import static io.levelwire.engine.rig.ActionBuilder.dividend;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.rig.ActionBuilder;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DividendTest {
    @ParameterizedTest
    @CsvSource({"PRICE, DIVIDEND, 1", "NET, DIVIDEND, 0.965", "GROSS, DIVIDEND, 0.95", "PRICE, SPECIAL_DIVIDEND, 0.965"
    })
    void theDivisorFallsByWhatIsReinvested(EquityReturn returns, ActionType type, BigDecimal divisor) {
        Rig rig = Rig.opened(
                equity("X").returns(returns).withholding("*=0.3"),
                dividend("2024-01-03", "A", "5").type(type));

        rig.until("2024-01-04T00:00");

        assertThat(rig.published().closes("X").get(1).divisor()).isEqualByComparingTo(divisor);
    }

    @Test
    void anEventDeliveredTwiceAppliesOnce() {
        ActionBuilder event = dividend("2024-01-03", "A", "5").id("E1");

        Rig rig = Rig.opened(equity("X").returns(EquityReturn.GROSS), event, event)
                .until("2024-01-04T00:00");

        assertThat(rig.published().closes("X").get(1).divisor()).isEqualByComparingTo("0.95");
    }

    @Test
    void aDividendOfTheWholePriceIsRefused() {
        Rig rig = Rig.opened(equity("X").returns(EquityReturn.GROSS), dividend("2024-01-03", "A", "50"));

        rig.until("2024-01-04T00:00");

        assertThat(rig.published().refusals())
                .extracting(Published.Refusal::symbol)
                .containsExactly("A");
        assertThat(rig.published().closes("X").get(1).divisor()).isEqualByComparingTo("1");
    }
}
