package io.levelwire.engine.twin;

import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.CommandBuilder.load;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.StandardCalendars;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.definition.Cadence;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.definition.LevelPrecision;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.engine.rig.Wire;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Timeout;

/**
 * An engine that is restored repeatedly stays byte for byte equal to one that never stopped. Both publish their cycles
 * in slices, and give the same levels as a third engine that does not. With their closes in slices too, they give
 * the same closes.
 */
@Tag("slow")
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class SnapshotTest {
    private static final List<CommandKind> ON_PRICES = List.of(
            CommandKind.OVERRIDE,
            CommandKind.CLEAR,
            CommandKind.BUST,
            CommandKind.HALT,
            CommandKind.RESUME,
            CommandKind.DISRUPT,
            CommandKind.CANCEL);

    private final List<ByteBuffer> expected = new ArrayList<>();
    private final List<ByteBuffer> actual = new ArrayList<>();
    private Engine steady;
    private Engine restored;
    private Engine whole;
    private RandomChoices dice;
    private long sequence;

    @Property(tries = 20, seed = "1", shrinking = ShrinkingMode.OFF)
    void anEquityIndex(@ForAll long seed) {
        run(seed, new Scenarios(seed).equity());
    }

    @Property(tries = 25, seed = "2", shrinking = ShrinkingMode.OFF)
    void actionsAndPhases(@ForAll long seed) {
        run(seed, ActionScenarios.draw(seed));
    }

    @Property(tries = 1, seed = "3", shrinking = ShrinkingMode.OFF)
    void eachFuturesType(@ForAll long seed) {
        for (FamilyScenarios.FuturesType type : FamilyScenarios.FuturesType.values()) {
            run(seed + type.name().hashCode(), new FamilyScenarios(seed, type).untidy());
        }
    }

    @Property(tries = 3, seed = "4", shrinking = ShrinkingMode.OFF)
    void eachDerivedType(@ForAll long seed) {
        RandomChoices choice = new RandomChoices(new Random(seed));
        for (FamilyScenarios.DerivedType type : FamilyScenarios.DerivedType.values()) {
            FamilyScenarios family = new FamilyScenarios(
                    choice.random().nextLong(), choice.pick(List.of(FamilyScenarios.FuturesType.values())));
            run(choice.random().nextLong(), family.derive(type).untidy());
        }
    }

    private void run(long seed, Scenario scenario) {
        run(seed, scenario, false);
        run(seed, scenario, true);
    }

    private void run(long seed, Scenario scenario, boolean slicesCloses) {
        dice = new RandomChoices(new Random(seed));
        sequence = 0;
        Published slicedLevels = new Published();
        Published wholeLevels = new Published();
        steady = new Engine((buffer, offset, length) -> {
            into(expected).onOutput(buffer, offset, length);
            slicedLevels.onOutput(buffer, offset, length);
        });
        restored = new Engine(into(actual));
        IndexTerms terms = scenario.definition().terms();
        whole = new Engine(wholeLevels);
        control(new Start(1, TimeSource.FEED).inSlices(1));
        control(StandardCalendars.named("WEEKDAYS").orElseThrow());
        control(scenario.days().calendar());
        control(ZoneOffsets.of(ZoneId.of(terms.hours().timeZone())));
        List<Input> late = new ArrayList<>();
        for (Input input : scenario.reference()) {
            if (input instanceof CorporateAction && dice.oneIn(3)) {
                late.add(input);
            } else {
                control(input);
            }
        }
        control(scenario.definition());
        for (int factor = 1; factor <= 3; factor++) {
            IndexTerms own = new IndexTerms(
                    "D" + factor,
                    "",
                    terms.currency(),
                    terms.hours(),
                    new Cadence(
                            terms.cadence().intervalNs(), false, terms.cadence().maxAgeNs()),
                    terms.baseDate(),
                    BigDecimal.TEN,
                    new LevelPrecision(8, Rounding.DOWN));
            control(new Leveraged(own, terms.id(), BigDecimal.valueOf(factor), null));
        }
        if (slicesCloses) {
            control(new Loaded());
        }
        for (Event event : scenario.events()) {
            if (slicesCloses) {
                meetBoundary(event);
            }
            if (event instanceof Event.Tick tick) {
                // Advance time to the next cycle, so that this tick arrives while that is still being published.
                long cycleNs = steady.nextTimerNs();
                if (dice.oneIn(2) && cycleNs <= tick.timeNs()) {
                    send(new Event.Tick(cycleNs, tick.symbol(), tick.last(), tick.bid(), tick.ask()));
                    byte[] clock = Wire.clock(cycleNs, true);
                    step(engine -> engine.onControl(new UnsafeBuffer(clock), 0, clock.length));
                }
                send(tick);
                operate(terms, tick, late);
            } else if (event instanceof Event.Delivery delivery) {
                market(Wire.clock(delivery.timeNs(), true));
                market(Wire.bytes(delivery.closes()));
            }
        }
        market(Wire.clock(scenario.days().endNs(scenario.lastDay()), true));
        slices(Integer.MAX_VALUE);
        assertThat(restored.snapshot()).isEqualTo(steady.snapshot());
        for (String id : List.of(terms.id(), "D1", "D2", "D3")) {
            if (!slicesCloses) {
                assertThat(slicedLevels.levels(id)).as(id).isEqualTo(wholeLevels.levels(id));
            }
            assertThat(slicedLevels.closings(id)).as(id).isEqualTo(wholeLevels.closings(id));
        }
    }

    /** Stops at each timer before an event for a few slices, so that closes and day starts are met half done. */
    private void meetBoundary(Event event) {
        long untilNs = event instanceof Event.Tick tick
                ? tick.timeNs()
                : event instanceof Event.Delivery delivery ? delivery.timeNs() : 0;
        for (int stops = 0; stops < 4 && steady.nextTimerNs() <= untilNs; stops++) {
            market(Wire.clock(steady.nextTimerNs(), true));
            slices(dice.random().nextInt(8));
        }
        slices(dice.random().nextInt(3));
    }

    private void slices(int count) {
        for (int i = 0; i < count && steady.owesSessionWork(); i++) {
            byte[] clock = Wire.clock(steady.timeNs(), true);
            step(engine -> engine.onControl(new UnsafeBuffer(clock), 0, clock.length));
        }
    }

    private void send(Event.Tick tick) {
        if (tick.symbol().contains("/")) {
            market(Wire.fx(tick.timeNs(), tick.symbol(), tick.last(), tick.bid(), tick.ask()));
            return;
        }
        if (!tick.last().isEmpty()) {
            // Now and then a number is left out, repeated or late.
            sequence++;
            TickWriter writer = new TickWriter(
                    1, Math.max(1, sequence + (dice.oneIn(6) ? dice.random().nextInt(-2, 3) : 0)));
            int length = writer.trade(
                    tick.timeNs(), Symbols.key(tick.symbol()), Notation.scaled(tick.last(), Prices.DECIMALS));
            market(Wire.bytes(writer.buffer(), 0, length));
        }
        market(Wire.quote(tick.timeNs(), tick.symbol(), tick.bid(), tick.ask()));
    }

    private void operate(IndexTerms terms, Event.Tick tick, List<Input> late) {
        LocalDate today = LocalDate.ofEpochDay(TimeUnit.NANOSECONDS.toDays(tick.timeNs()));
        String soon = today.plusDays(dice.random().nextInt(3)).toString();
        List<Input> due = late.stream()
                .filter(input -> !((CorporateAction) input).exDate().isAfter(today))
                .toList();
        late.removeAll(due);
        due.forEach(input -> control(load(input)));
        if (dice.oneIn(10)) {
            control(command(dice.pick(ON_PRICES), tick.symbol())
                    .on(soon)
                    .price(tick.last().isEmpty() || tick.symbol().contains("/") ? "1" : tick.last()));
        }
        if (dice.oneIn(30)) {
            control(command(
                            dice.pick(List.of(
                                    CommandKind.HOLD,
                                    CommandKind.RELEASE,
                                    CommandKind.RESET_SOURCE,
                                    CommandKind.STATUS)),
                            terms.id())
                    .number(1));
        }
        if (dice.oneIn(100)) {
            control(command(CommandKind.CLOSURE, terms.hours().calendar()).on(soon));
        }
        if (dice.oneIn(60)) {
            IndexTerms own = TermsBuilder.terms("N" + sequence)
                    .timeZone(dice.pick(List.of("UTC", "Asia/Tokyo")))
                    .everyTick()
                    .baseDate(LocalDate.parse(soon))
                    .build();
            control(load(
                    ZoneOffsets.of(ZoneId.of(own.hours().timeZone())),
                    new Leveraged(own, terms.id(), BigDecimal.ONE, null)));
        }
        if (dice.oneIn(600)) {
            control(command(CommandKind.RETIRE, terms.id()));
        }
    }

    private void control(Input input) {
        byte[] message = Wire.bytes(input);
        step(engine -> engine.onControl(new UnsafeBuffer(message), 0, message.length));
    }

    private void market(byte[] message) {
        step(engine -> engine.onMarketData(new UnsafeBuffer(message), 0, message.length));
    }

    private void step(Consumer<Engine> input) {
        input.accept(steady);
        input.accept(restored);
        if (steady.inputCount() == 1) {
            byte[] start = Wire.bytes(new Start(1, TimeSource.FEED));
            whole.onControl(new UnsafeBuffer(start), 0, start.length);
        } else {
            input.accept(whole);
        }
        assertThat(actual).as("outputs of input %d", steady.inputCount()).isEqualTo(expected);
        actual.clear();
        expected.clear();
        if (dice.oneIn(steady.owesLevels() || steady.owesSessionWork() ? 4 : 30)) {
            byte[] snapshot = restored.snapshot();
            assertThat(Arrays.mismatch(snapshot, steady.snapshot()))
                    .as("first difference in the state after input %d", steady.inputCount())
                    .isNegative();
            restored = Engine.restore(snapshot, into(actual));
        }
    }

    private static OutputSink into(List<ByteBuffer> outputs) {
        return (buffer, offset, length) -> outputs.add(ByteBuffer.wrap(Wire.bytes(buffer, offset, length)));
    }
}
