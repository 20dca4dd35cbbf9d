package io.levelwire.engine.twin;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/** Runs a scenario through the engine, and compares every live level, dissemination cycle and close with a twin's. */
final class Comparison {
    private static final BigDecimal LIVE_ERROR = new BigDecimal("1e-13");

    /** The error of 34-digit arithmetic after a few weeks of chained divisions. */
    private static final BigDecimal CLOSE_ERROR = new BigDecimal("1e-30");

    private final Scenario scenario;
    private final Twin twin;
    private final Days days;
    private final IndexTerms terms;
    private final List<LocalDate> businessDays;
    private final Rig rig;

    /** The ticks sent so far, stamped with engine time. */
    private final List<Event.Tick> ticks = new ArrayList<>();

    private long nowNs;

    /** Compares one of the indices of an engine. */
    Comparison(Scenario scenario, Twin twin, Rig rig) {
        this.rig = rig;
        this.scenario = scenario;
        this.twin = twin;
        days = scenario.days();
        terms = days.terms();
        businessDays = terms.baseDate()
                .datesUntil(scenario.lastDay().plusDays(1))
                .filter(days::isOpen)
                .toList();
    }

    /** Asserts that the engine and the twin agree, and returns the engine's official closes. */
    static List<Published.Closing> assertAgreement(Scenario scenario, Twin twin) {
        Rig rig = loaded(scenario).send(scenario.definition());
        Comparison comparison = new Comparison(scenario, twin, rig);
        for (Event event : scenario.events()) {
            send(event, rig);
            comparison.compareAfter(event);
        }
        rig.market(Wire.clock(scenario.days().endNs(scenario.lastDay()), true));
        return comparison.compareOutputs();
    }

    static void assertSameDigits(BigDecimal actual, BigDecimal expected, String what) {
        assertWithin(CLOSE_ERROR, actual, expected, what);
    }

    /** Returns an engine that has a scenario's reference data, but not its index. */
    static Rig loaded(Scenario scenario) {
        return new Rig()
                .send(
                        scenario.days().calendar(),
                        ZoneOffsets.of(ZoneId.of(scenario.days().terms().hours().timeZone())))
                .send(scenario.reference().toArray(Input[]::new));
    }

    static void send(Event event, Rig rig) {
        if (event instanceof Event.Tick tick) {
            sendTick(tick, rig);
        } else if (event instanceof Event.Delivery delivery) {
            rig.market(Wire.clock(Math.max(rig.engine().timeNs(), delivery.timeNs()), true))
                    .market(Wire.bytes(delivery.closes()));
        }
    }

    /** Compares the live level after an event that the engine has had. */
    void compareAfter(Event event) {
        nowNs = Math.max(nowNs, event.timeNs());
        if (event instanceof Event.Tick tick) {
            ticks.add(new Event.Tick(nowNs, tick.symbol(), tick.last(), tick.bid(), tick.ask()));
            compareLiveLevel();
        }
    }

    /** Compares all that was published, and returns the official closes. */
    List<Published.Closing> compareOutputs() {
        assertThat(rig.published().refusals()).isEmpty();
        compareCycles();
        return compareCloses();
    }

    private static void sendTick(Event.Tick tick, Rig rig) {
        if (tick.symbol().contains("/")) {
            rig.market(Wire.fx(tick.timeNs(), tick.symbol(), tick.last(), tick.bid(), tick.ask()));
            return;
        }
        if (!tick.last().isEmpty()) {
            rig.market(Wire.trade(tick.timeNs(), tick.symbol(), tick.last()));
        }
        rig.market(Wire.quote(tick.timeNs(), tick.symbol(), tick.bid(), tick.ask()));
    }

    /** From the open on: before it nothing is published, and last-or-mid has no window. */
    private void compareLiveLevel() {
        for (LocalDate day : liveDays()) {
            if (nowNs >= days.openNs(day) && nowNs < days.closeNs(day)) {
                BigDecimal expected = twin.live(day, seenBefore(day, nowNs + 1));
                assertWithin(LIVE_ERROR, new BigDecimal(rig.level(terms.id())), expected, "live level at " + nowNs);
            }
        }
    }

    /** The clock advances as history here, so only a day with ticks has dissemination cycles. */
    private void compareCycles() {
        List<String> expected = new ArrayList<>();
        for (LocalDate day : liveDays()) {
            for (long cycleNs : days.cycles(day)) {
                if (isLive(day, cycleNs)) {
                    expected.add(cycleNs + " "
                            + Exact.published(twin.live(day, seenBefore(day, cycleNs)), terms.precision()));
                }
            }
        }
        assertThat(rig.published().levels(terms.id()).stream()
                        .filter(level -> level.trigger() == Trigger.POINT)
                        .map(level -> level.timeNs() + " " + level.level())
                        .toList())
                .isEqualTo(expected);
    }

    private List<Published.Closing> compareCloses() {
        List<Published.Closing> closes = rig.published().closes(terms.id());
        assertThat(closes).extracting(Published.Closing::date).isEqualTo(businessDays);
        for (Published.Closing close : closes) {
            BigDecimal expected = twin.close(close.date());
            assertSameDigits(close.unrounded(), expected, "close of " + close.date());
            assertThat(close.level()).isEqualTo(Exact.published(expected, terms.precision()));
        }
        return closes;
    }

    /** Tells whether the day had a tick before a cycle, or one of its ticks advanced the time past the cycle. */
    private boolean isLive(LocalDate day, long cycleNs) {
        return !seenBefore(day, cycleNs).ticks().isEmpty()
                || scenario.events().stream()
                        .filter(event -> event.timeNs() >= cycleNs)
                        .findFirst()
                        .filter(event -> event instanceof Event.Tick && event.timeNs() < days.endNs(day))
                        .isPresent();
    }

    private List<LocalDate> liveDays() {
        return businessDays.subList(1, businessDays.size());
    }

    private TickHistory seenBefore(LocalDate day, long timeNs) {
        long startNs = days.startNs(day);
        return new TickHistory(
                ticks.stream()
                        .filter(tick -> tick.timeNs() >= startNs && tick.timeNs() < timeNs)
                        .toList(),
                days.previousCycleNs(day, timeNs - 1));
    }

    private static void assertWithin(BigDecimal share, BigDecimal actual, BigDecimal expected, String what) {
        assertThat(actual.subtract(expected).abs())
                .as("error of the %s, which is %s", what, actual)
                .isLessThanOrEqualTo(expected.abs().multiply(share));
    }
}
