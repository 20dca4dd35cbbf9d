package io.levelwire.engine.twin;

import io.levelwire.engine.rig.Published;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class TwinTest {
    @Property(tries = 100, seed = "1", shrinking = ShrinkingMode.OFF)
    void anEquityIndexEqualsItsTwin(@ForAll long seed) {
        Scenario scenario = new Scenarios(seed).equity();
        EquityTwin twin = new EquityTwin(scenario);
        for (Published.Closing close : Comparison.assertAgreement(scenario, twin)) {
            Comparison.assertSameDigits(close.divisor(), twin.divisor(close.date()), "divisor of " + close.date());
        }
    }

    @Property(tries = 50, seed = "2", shrinking = ShrinkingMode.OFF)
    void anEquityIndexEqualsItsTwinAtTheExtremes(@ForAll long seed) {
        Scenario scenario = new Scenarios(seed).extremeEquity();
        Comparison.assertAgreement(scenario, new EquityTwin(scenario));
    }

    @Property(tries = 20, seed = "3", shrinking = ShrinkingMode.OFF)
    void aFuturesIndexEqualsItsTwin(@ForAll long seed) {
        Scenario scenario = new Scenarios(seed).futures();
        Comparison.assertAgreement(scenario, new FuturesTwin(scenario));
    }
}
