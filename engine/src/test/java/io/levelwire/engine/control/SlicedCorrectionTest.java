package io.levelwire.engine.control;

import static io.levelwire.engine.rig.ActionBuilder.action;
import static io.levelwire.engine.rig.ActionBuilder.dividend;
import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.CommandBuilder.load;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.dissemination.RestatedClose;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.engine.rig.Wire;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each case runs in an engine that takes slices, in one that also restarts after each, and in one that does all at once. */
class SlicedCorrectionTest {
    private static final int INDICES = 130;
    private static final String FIRST = "N0";
    private static final String LAST = "N" + (INDICES - 1);
    private static final String OTHER = "OTHER";
    private static final String DERIVED = "DOUBLE";

    private final Rig rig = wrong(1);
    private final Rig restarted = wrong(1);
    private final Rig atOnce = wrong(0);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCorrectionReachesAllLevelsInOneStepWhileTicksGoOn(boolean inPieces) {
        OperatorCommand correction = correction(rig);

        compare(
                correction,
                inPieces ? CommandPieces.split(correction, CommandPieces.transferOf(correction)) : List.of(correction));

        assertThat(rig.published().closings(LAST).stream().map(Published.Closing::brief))
                .anyMatch(brief -> brief.contains("CORRECTED"))
                .containsExactlyElementsOf(atOnce.published().closings(LAST).stream()
                        .map(Published.Closing::brief)
                        .toList());
    }

    @Test
    void soDoesALateAction() {
        OperatorCommand load =
                load(action("2024-01-03", "A", ActionType.SPLIT).ratio(2, 1)).build();

        compare(load, List.of(load));
    }

    @Test
    void aRestartInTheMiddleOfALoadTakesTheSameClosesAsNew() {
        // The action has A keep its history, but only once the load has been checked.
        List<byte[]> inputs = new ArrayList<>();
        inputs.add(Wire.bytes(action("2024-02-01", "A", ActionType.RIGHTS)
                .ratio(1, 2)
                .price("10")
                .build()));
        IntStream.range(0, 1000).forEach(i -> inputs.add(Wire.bytes(Notation.closes("2024-01-02", "S" + i + "=1"))));
        inputs.add(Wire.bytes(Notation.closes("2023-12-01", "A=45 Y=3")));
        CommandPieces.split(command(CommandKind.LOAD, "").build().with(inputs), "t")
                .forEach(piece -> List.of(rig, restarted).forEach(each -> each.send(piece)));

        for (int slice = 0; rig.engine().owesSessionWork(); slice++) {
            step(slice);
        }

        assertThat(Notices.answer(restarted, command(CommandKind.PROGRESS, "t")))
                .startsWith("yes")
                .contains("closes: 1001");
    }

    @Test
    void aRetirementLeavesTheOthersTicking() {
        OperatorCommand retire = command(CommandKind.RETIRE, FIRST).build();
        List.of(rig, restarted, atOnce).forEach(each -> each.send(retire));

        assertThat(rig.engine().owesSessionWork()).isTrue();
        for (int slice = 0; rig.engine().owesSessionWork(); slice++) {
            step(slice);
        }

        assertThat(rig.published().briefLevels(LAST))
                .isEqualTo(atOnce.published().briefLevels(LAST));
        assertThat(restarted.published().messages())
                .containsExactlyElementsOf(rig.published().messages());
    }

    @Test
    void aCorrectionOfAnotherStateChangesNothing() {
        OperatorCommand correction = correction(rig);
        double before = rig.send(dividend("2024-02-01", "A", "1")).level(LAST);

        CommandPieces.split(correction, "t").forEach(rig::send);
        while (rig.engine().owesSessionWork()) {
            slice(rig);
        }

        assertThat(Notices.answer(rig, command(CommandKind.PROGRESS, "t")))
                .startsWith("no")
                .contains("restate again");
        assertThat(rig.level(LAST)).isEqualTo(before);
    }

    @Test
    void theEndOfTradingCompletesItFirst() {
        CommandPieces.split(correction(rig), "t").forEach(rig::send);
        atOnce.send(correction(atOnce));

        List.of(rig, atOnce)
                .forEach(each -> each.until("2024-01-04T01:00")
                        .closes("2024-01-03", "A=52 B=26 C=9 D=7")
                        .until("2024-01-04T09:00"));

        assertThat(rig.engine().inspector().index(Symbols.key(LAST)).lastClose())
                .isEqualTo(atOnce.engine().inspector().index(Symbols.key(LAST)).lastClose());
    }

    private void compare(OperatorCommand whole, List<OperatorCommand> commands) {
        Rig unchanged = wrong(0);
        String answer = Notices.answer(atOnce, whole);
        commands.forEach(command -> List.of(rig, restarted).forEach(each -> each.send(command)));
        List<Boolean> changed = new ArrayList<>();
        int ticks = rig.published().levels(OTHER).size();
        while (rig.engine().owesSessionWork()) {
            trade(unchanged, changed.size());
            step(changed.size());
            changed.add(!levels(rig).equals(levels(unchanged)));
            assertThat(levels(rig)).isIn(levels(unchanged), levels(atOnce));
        }

        assertThat(changed)
                .hasSizeGreaterThan(4)
                .isSorted()
                .startsWith(false, false)
                .endsWith(true);
        assertThat(rig.published().levels(OTHER)).hasSize(ticks + changed.size());
        assertThat(Notices.answer(rig, command(CommandKind.PROGRESS, CommandPieces.transferOf(whole))))
                .isEqualTo(answer)
                .startsWith("yes");
        restarted.send(command(CommandKind.PROGRESS, CommandPieces.transferOf(whole)));
        assertThat(restarted.published().messages())
                .containsExactlyElementsOf(rig.published().messages());
    }

    private void step(int number) {
        List.of(rig, restarted, atOnce).forEach(each -> slice(trade(each, number)));
        assertThat(restarted.restart().engine().snapshot())
                .isEqualTo(rig.engine().snapshot());
    }

    /** D is only in the wrong basket. */
    private static Rig trade(Rig rig, int number) {
        return rig.trade("B", String.valueOf(27 + number))
                .trade("D", String.valueOf(8 + number))
                .trade("Z", String.valueOf(2 + number));
    }

    private static List<Double> levels(Rig rig) {
        return Stream.of(FIRST, LAST, DERIVED, OTHER).map(rig::level).toList();
    }

    private static void slice(Rig rig) {
        rig.control(Wire.clock(rig.engine().timeNs(), true));
    }

    private static OperatorCommand correction(Rig published) {
        Rig right = opened(1, "A=10 B=20 C=30", "A=40 B=25 C=10 D=5 Z=1");
        Map<Long, List<RestatedClose>> closes = new HashMap<>();
        right.engine()
                .inspector()
                .ids()
                .filter(id -> !id.equals(OTHER))
                .map(Symbols::key)
                .forEach(key -> closes.put(
                        key,
                        List.of(new RestatedClose(
                                right.engine().inspector().index(key).lastClose(), 100_000))));
        Correction correction = published
                .engine()
                .inspector()
                .corrections()
                .diff(right.engine().inspector().corrections(), closes, List.of());
        return command(CommandKind.CORRECT, "").build().with(List.of(Wire.bytes(correction)));
    }

    private static Rig wrong(int sliceLevels) {
        return opened(sliceLevels, "A=10 B=20 D=5", "A=50 B=25 C=10 D=5 Z=1");
    }

    private static Rig opened(int sliceLevels, String basket, String closes) {
        Rig rig = new Rig(new Start(1, TimeSource.FEED).inSlices(sliceLevels))
                .send(basket(basket), basket("Z=1").name(OTHER));
        IntStream.range(0, INDICES).forEach(i -> rig.send(equity(terms("N" + i).everyTick())));
        return rig.send(
                        equity(terms(OTHER).everyTick()).basket(OTHER),
                        new Leveraged(terms(DERIVED).everyTick().build(), FIRST, BigDecimal.valueOf(2), null))
                .closes(TermsBuilder.BASE_DATE, closes)
                .until("2024-01-03T09:00")
                .send(new Loaded())
                .trade("A", "30");
    }
}
