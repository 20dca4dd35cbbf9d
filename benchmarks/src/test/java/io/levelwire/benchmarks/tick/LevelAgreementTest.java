package io.levelwire.benchmarks.tick;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.gateway.sequencer.DifferenceException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LevelAgreementTest {
    private static final Workload WIDE = Workload.wide();
    private static final Workload TWO_INDICES = withBaskets(WIDE.baskets().subList(0, 2));

    @Test
    void engineAndFloorAgreeOnWideLapAfterLap() {
        EngineLoop engine = new EngineLoop(WIDE);
        assertThatNoException().isThrownBy(() -> new LevelAgreement(WIDE).check(engine));

        // Far enough to pass a dissemination cycle.
        for (int lap = 0; lap < 30; lap++) {
            engine.apply(0, Workload.LAP_TICKS);
        }
        assertThatNoException().isThrownBy(() -> new LevelAgreement(WIDE).check(engine));
    }

    @ParameterizedTest
    @EnumSource(EngineLoop.Mode.class)
    void aFamilyAgreesWithTheFloorInEveryMode(EngineLoop.Mode mode) {
        Workload family = Workload.family(4);
        EngineLoop engine = new EngineLoop(family, mode);
        long before = engine.outputCount();

        new LevelAgreement(family).check(engine);

        assertThat(engine.outputCount() - before > 1_000).isEqualTo(mode == EngineLoop.Mode.PUBLISHING);
    }

    @Test
    void failsWhenOneIndexLacksOneConstituent() {
        EngineLoop engine = new EngineLoop(
                withBaskets(List.of(WIDE.baskets().get(0), WIDE.baskets().get(1).subList(1, 100))));

        assertThatExceptionOfType(DifferenceException.class)
                .isThrownBy(() -> new LevelAgreement(TWO_INDICES).check(engine))
                .withMessageContainingAll("the levels differ", "INDEX1");
    }

    @Test
    void failsWhenTheEngineRefusesTheTrades() {
        List<Workload.Trade> negative = new ArrayList<>(WIDE.lap());
        negative.replaceAll(trade -> new Workload.Trade(trade.instrument(), -trade.priceCents()));
        EngineLoop engine = new EngineLoop(new Workload(WIDE.closesCents(), TWO_INDICES.baskets(), negative));

        assertThatExceptionOfType(DifferenceException.class)
                .isThrownBy(() -> new LevelAgreement(TWO_INDICES).check(engine))
                .withMessageContaining("the levels differ");
    }

    @Test
    void failsWhenTheEngineHasNoLevelForWantOfCloses() {
        EngineLoop engine = new EngineLoop(new Workload(List.of(), TWO_INDICES.baskets(), WIDE.lap()));

        assertThatExceptionOfType(DifferenceException.class)
                .isThrownBy(() -> new LevelAgreement(TWO_INDICES).check(engine))
                .withMessageContaining("INDEX0 is NaN");
    }

    private static Workload withBaskets(List<List<Workload.Constituent>> baskets) {
        return new Workload(WIDE.closesCents(), baskets, WIDE.lap());
    }
}
