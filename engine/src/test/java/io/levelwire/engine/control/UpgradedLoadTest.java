package io.levelwire.engine.control;

import static io.levelwire.engine.rig.CommandBuilder.load;
import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.RateConvention;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.derived.InterestRate;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.derived.RiskControl;
import io.levelwire.engine.derived.TotalReturn;
import io.levelwire.engine.futures.RollRule;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.input.Upgrade;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.version.EngineVersion;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;

/** A field that the first schema lacks must default to what an unchanged folder now gives. */
class UpgradedLoadTest {
    @Test
    void futuresAndFundedIndicesGainOnlyTheirRuleForHours() {
        BigDecimal half = new BigDecimal("0.5");
        InterestRate rate = new InterestRate("RATE", 1, 0, false);
        Input[] folder = {
            futures("U").roll(new RollRule.Daily()),
            new TotalReturn(terms("TOTAL").build(), "U", rate, RateConvention.TBILL),
            new Leveraged(terms("HALF").build(), "U", half, rate),
            new RiskControl(terms("RISK").build(), "U", half, half, half, half, 0, rate, false)
        };
        Rig rig = new Rig(new Start(1, TimeSource.FEED).under(EngineVersion.FIRST))
                .send(folder)
                .restart()
                .send(new Upgrade(EngineVersion.LATEST));

        assertThat(Notices.answer(rig, load(folder))).isEqualTo("yes: new changes of definition: 4");
        assertThat(Notices.answer(rig, load(folder))).isEqualTo("yes: nothing is new");
    }
}
