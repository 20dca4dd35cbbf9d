package io.levelwire.engine.twin;

import static java.math.BigDecimal.ZERO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.Side;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** What holds for any sequence of actions and compositions. */
class ActionSequencesTest {
    private static final BigDecimal LIVE_ERROR = new BigDecimal("1e-13");

    /** The engine treats a change of less than 1e-28 of the value as rounding error. */
    private static final BigDecimal NOISE = new BigDecimal("1e-27");

    @Property(tries = 150, seed = "4", shrinking = ShrinkingMode.OFF)
    void theEngineEqualsItsTwin(@ForAll long seed) {
        Scenario scenario = ActionScenarios.draw(seed);
        EquityTwin twin = new EquityTwin(scenario);

        for (Published.Closing close : Comparison.assertAgreement(scenario, twin)) {
            Comparison.assertSameDigits(close.divisor(), twin.divisor(close.date()), "divisor of " + close.date());
        }
    }

    @Property(tries = 100, seed = "5", shrinking = ShrinkingMode.OFF)
    void eachDayOpensAtTheCloseBefore(@ForAll long seed) {
        Scenario scenario = ActionScenarios.draw(seed);
        EquityFacts facts = new EquityFacts(scenario, (EquityDefinition) scenario.definition());
        Map<LocalDate, Double> liveAtOpen = new HashMap<>();
        Published published = runOnCloses(scenario, liveAtOpen);
        Map<LocalDate, Published.Basket> openings = published.baskets("X", Side.OPENING);

        for (Published.Closing close : published.closes("X")) {
            LocalDate next = scenario.days().shift(close.date(), 1);
            Published.Basket opening = openings.get(next);
            BigDecimal level = Exact.divide(value(opening), opening.divisor());
            assertThat(new BigDecimal(liveAtOpen.get(next))).isCloseTo(level, within(level.multiply(LIVE_ERROR)));
            if (facts.actions(close.date(), next).stream().noneMatch(ActionSequencesTest::movesTheLevel)) {
                // On the base date, the first divisor's rounding shows as well.
                BigDecimal error =
                        NOISE.add(roundingOf(opening.divisor(), facts)).add(roundingOf(close.divisor(), facts));
                assertThat(level).as("opening of %s", next).isCloseTo(close.unrounded(), within(level.multiply(error)));
            }
        }
    }

    @Property(tries = 50, seed = "6", shrinking = ShrinkingMode.OFF)
    void eachNewDivisorIsPublishedWithCausesThatSumToItsChangeOfValue(@ForAll long seed) {
        Scenario scenario = ActionScenarios.draw(seed);
        Published published = runOnCloses(scenario, new HashMap<>());
        Map<LocalDate, Published.Basket> openings = published.baskets("X", Side.OPENING);
        Map<LocalDate, Published.DivisorChange> changes = published.divisorChanges("X");

        for (Published.Closing close : published.closes("X")) {
            LocalDate next = scenario.days().shift(close.date(), 1);
            Published.Basket opening = openings.get(next);
            Published.DivisorChange change = changes.get(next);
            assertThat(change == null).isEqualTo(opening.divisor().compareTo(close.divisor()) == 0);
            if (change != null) {
                assertThat(change.divisorBefore()).isEqualByComparingTo(close.divisor());
                assertThat(change.divisorAfter()).isEqualByComparingTo(opening.divisor());
                Comparison.assertSameDigits(change.valueAfter(), value(opening), "value of " + next);
                assertThat(change.causes().stream().reduce(change.valueBefore(), BigDecimal::add))
                        .isCloseTo(
                                change.valueAfter(), within(change.valueAfter().multiply(NOISE)));
            }
        }
    }

    /** Sends only the closes of business days, since a tick or a holiday's close would move the market. */
    private static Published runOnCloses(Scenario scenario, Map<LocalDate, Double> liveAtOpen) {
        Days days = scenario.days();
        Rig rig = new Rig()
                .send(
                        days.calendar(),
                        ZoneOffsets.of(ZoneId.of(days.terms().hours().timeZone())))
                .send(scenario.reference().toArray(Input[]::new))
                .send(scenario.definition());
        for (Event event : scenario.events()) {
            if (event instanceof Event.Delivery delivery
                    && days.isOpen(delivery.closes().date())) {
                LocalDate next = days.shift(delivery.closes().date(), 1);
                rig.market(Wire.bytes(delivery.closes())).market(Wire.clock(days.openNs(next), true));
                liveAtOpen.put(next, rig.level("X"));
            }
        }
        assertThat(rig.published().refusals()).isEmpty();
        assertThat(rig.published().closes("X")).hasSize(liveAtOpen.size());
        return rig.published();
    }

    private static boolean movesTheLevel(CorporateAction action) {
        return action.type() == ActionType.DIVIDEND_CORRECTION
                || action.type() == ActionType.INSOLVENCY
                || (TwinBasket.DELETIONS.contains(action.type())
                        && action.terms().price() != null);
    }

    /** Returns half of the divisor's last place, as a part of it. */
    private static BigDecimal roundingOf(BigDecimal divisor, EquityFacts facts) {
        int places = facts.index().roundings().divisor();
        return places < 0 ? ZERO : Exact.divide(BigDecimal.valueOf(5, places + 1), divisor);
    }

    private static BigDecimal value(Published.Basket basket) {
        return basket.constituents().stream()
                .map(constituent ->
                        constituent.indexShares().multiply(constituent.price()).multiply(constituent.fx()))
                .reduce(ZERO, BigDecimal::add);
    }
}
