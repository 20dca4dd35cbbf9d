package io.levelwire.engine.twin;

import static io.levelwire.engine.rig.CommandBuilder.command;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.Side;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/**
 * Series on one basket share work and memory, which must never show. Each is compared with its twin, and with the same
 * series alone in an engine. The family's engine is restored from a snapshot now and then.
 */
class SeriesFamilyTest {
    @Property(tries = 25, seed = "1", shrinking = ShrinkingMode.OFF)
    void withDividendsEachSeriesEqualsItsTwin(@ForAll long seed) {
        assertEqualsTwins(new Scenarios(seed).equity(), seed);
    }

    @Property(tries = 25, seed = "2", shrinking = ShrinkingMode.OFF)
    void withAnyActionsEachSeriesEqualsItsTwin(@ForAll long seed) {
        assertEqualsTwins(ActionScenarios.draw(seed), seed);
    }

    @Property(tries = 20, seed = "3", shrinking = ShrinkingMode.OFF)
    void withDividendsEachSeriesIsAsItWouldBeAlone(@ForAll long seed) {
        assertAsAlone(new Scenarios(seed).equity(), seed);
    }

    @Property(tries = 20, seed = "4", shrinking = ShrinkingMode.OFF)
    void withAnyActionsEachSeriesIsAsItWouldBeAlone(@ForAll long seed) {
        assertAsAlone(ActionScenarios.draw(seed), seed);
    }

    private static void assertEqualsTwins(Scenario first, long seed) {
        RandomChoices dice = new RandomChoices(new Random(seed));
        List<Scenario> family = SeriesFamily.of(first, dice);
        Rig rig = defined(family);
        // The twin knows no bands, so a series that has one is only a neighbour here.
        List<Comparison> comparisons = family.stream()
                .filter(series -> series.definition().terms().cadence().bandMillionths() == 0)
                .map(series -> new Comparison(series, new EquityTwin(series), rig))
                .toList();
        for (Event event : first.events()) {
            Comparison.send(event, rig);
            if (dice.oneIn(30)) {
                rig.restart();
            }
            comparisons.forEach(comparison -> comparison.compareAfter(event));
        }
        rig.market(Wire.clock(first.days().endNs(first.lastDay()), true));
        comparisons.forEach(Comparison::compareOutputs);
    }

    private static void assertAsAlone(Scenario first, long seed) {
        RandomChoices dice = new RandomChoices(new Random(seed));
        List<Scenario> family = SeriesFamily.of(first, dice);
        Rig together = defined(family);
        Map<String, Rig> alone = new TreeMap<>();
        family.forEach(series -> alone.put(series.definition().terms().id(), defined(List.of(series))));
        for (Event event : first.events()) {
            Comparison.send(event, together);
            alone.values().forEach(rig -> Comparison.send(event, rig));
            if (dice.oneIn(20)) {
                String id = dice.pick(List.copyOf(alone.keySet()));
                Input command = command(dice.pick(List.of(CommandKind.HOLD, CommandKind.RELEASE)), id)
                        .build();
                together.send(command);
                alone.values().forEach(rig -> rig.send(command));
            }
            if (dice.oneIn(30)) {
                together.restart();
            }
            alone.forEach((id, rig) ->
                    assertThat(Double.valueOf(together.level(id))).as(id).isEqualTo(Double.valueOf(rig.level(id))));
        }
        alone.forEach(
                (id, rig) -> assertThat(outputsAndState(together, id)).as(id).isEqualTo(outputsAndState(rig, id)));
    }

    private static Rig defined(List<Scenario> family) {
        Rig rig = Comparison.loaded(family.get(0));
        family.forEach(series -> rig.send(series.definition()));
        return rig;
    }

    /** The state names inputs by number, and all reference data comes before the definitions, so those agree too. */
    private static List<Object> outputsAndState(Rig rig, String id) {
        Published published = rig.published();
        return List.of(
                published.levels(id),
                published.closings(id),
                published.divisorChanges(id),
                published.baskets(id, Side.CLOSING),
                published.baskets(id, Side.OPENING),
                ByteBuffer.wrap(rig.engine().inspector().index(Symbols.key(id)).correctableState()));
    }
}
