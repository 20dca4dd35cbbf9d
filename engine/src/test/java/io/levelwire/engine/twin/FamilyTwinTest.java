package io.levelwire.engine.twin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Every type of futures and derived index, on seeded simulated markets. */
class FamilyTwinTest {
    private static final List<FamilyScenarios.FuturesType> FUTURES = List.of(FamilyScenarios.FuturesType.values());

    /** Fair value needs an underlying with prices, so it can only begin a chain. */
    private static final List<FamilyScenarios.DerivedType> CHAINABLE = Stream.of(FamilyScenarios.DerivedType.values())
            .filter(type -> type != FamilyScenarios.DerivedType.FAIR_VALUE)
            .toList();

    @Property(tries = 3, seed = "4", shrinking = ShrinkingMode.OFF)
    void eachFuturesTypeEqualsItsTwin(@ForAll long seed) {
        FUTURES.forEach(
                type -> assertEqualsTwin(new FamilyScenarios(seed + type.name().hashCode(), type)));
    }

    @Property(tries = 2, seed = "5", shrinking = ShrinkingMode.OFF)
    void eachDerivedTypeEqualsItsTwin(@ForAll long seed) {
        RandomChoices dice = new RandomChoices(new Random(seed));
        for (FamilyScenarios.DerivedType type : FamilyScenarios.DerivedType.values()) {
            assertEqualsTwin(anyFutures(dice).derive(type));
        }
    }

    @Property(tries = 8, seed = "6", shrinking = ShrinkingMode.OFF)
    void aChainOfThreeEqualsItsTwin(@ForAll long seed) {
        RandomChoices dice = new RandomChoices(new Random(seed));

        assertEqualsTwin(anyFutures(dice)
                .derive(dice.pick(List.of(FamilyScenarios.DerivedType.values())))
                .derive(dice.pick(CHAINABLE))
                .derive(dice.pick(CHAINABLE)));
    }

    @Property(tries = 2, seed = "7", shrinking = ShrinkingMode.OFF)
    void eachTypesLevelAtClosingPricesIsItsClose(@ForAll long seed) {
        RandomChoices dice = new RandomChoices(new Random(seed));
        FUTURES.forEach(
                type -> assertLiveMeetsClose(new FamilyScenarios(dice.random().nextLong(), type)));
        for (FamilyScenarios.DerivedType type : FamilyScenarios.DerivedType.values()) {
            assertLiveMeetsClose(anyFutures(dice).derive(type));
        }
    }

    private static FamilyScenarios anyFutures(RandomChoices dice) {
        return new FamilyScenarios(dice.random().nextLong(), dice.pick(FUTURES));
    }

    private static void assertEqualsTwin(FamilyScenarios family) {
        Scenario scenario = family.untidy();
        Comparison.assertAgreement(scenario, family.twin(scenario));
    }

    private static void assertLiveMeetsClose(FamilyScenarios family) {
        Scenario scenario = family.tradingAtTheCloses();
        IndexTerms own = scenario.definition().terms();
        Rig rig = new Rig()
                .send(
                        scenario.days().calendar(),
                        ZoneOffsets.of(ZoneId.of(own.hours().timeZone())))
                .send(scenario.reference().toArray(Input[]::new))
                .send(scenario.definition());
        Map<LocalDate, Double> live = new HashMap<>();
        for (Event event : scenario.events()) {
            if (event instanceof Event.Tick tick) {
                rig.market(
                        tick.symbol().contains("/")
                                ? Wire.fx(tick.timeNs(), tick.symbol(), tick.last(), "", "")
                                : Wire.trade(tick.timeNs(), tick.symbol(), tick.last()));
            } else if (event instanceof Event.Delivery delivery) {
                rig.market(Wire.clock(delivery.timeNs(), true));
                live.put(delivery.closes().date(), rig.level(own.id()));
                rig.market(Wire.bytes(delivery.closes()));
            }
        }
        rig.market(Wire.clock(scenario.days().endNs(scenario.lastDay()), true));

        List<Published.Closing> closes = rig.published().closes(own.id());
        assertThat(rig.published().refusals()).isEmpty();
        assertThat(closes.subList(1, closes.size()))
                .hasSizeGreaterThan(10)
                .allSatisfy(close -> assertThat(live.get(close.date()))
                        .as("%s on %s", scenario.definition(), close.date())
                        .isCloseTo(close.unrounded().doubleValue(), withinPercentage(1e-11)));
    }
}
