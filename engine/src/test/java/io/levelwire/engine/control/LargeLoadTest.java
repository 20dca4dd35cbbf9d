package io.levelwire.engine.control;

import static io.levelwire.engine.rig.ActionBuilder.action;
import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.CommandBuilder.load;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LargeLoadTest {
    private static final LocalDate TODAY = LocalDate.of(2024, 1, 3);
    private static final int INDICES = 300;

    private final Rig rig = opened();

    @Test
    void inSlicesItGivesWhatOneMessageGives() {
        Rig whole = opened();
        String answer = Notices.answer(whole, load(folder()));
        commit(rig, folder());
        int slices = 0;
        for (; rig.engine().owesSessionWork(); slices++) {
            slice(rig);
        }
        assertThat(slices).isGreaterThan(8);
        assertThat(outcome(rig)).isEqualTo(answer).contains("indices: " + INDICES);
        assertThat(nextDay(rig)).isEqualTo(nextDay(whole)).hasSize(1);
        assertThat(rig.published().briefLevels("X")).isEqualTo(whole.published().briefLevels("X"));
    }

    @Test
    void aSnapshotAtAnyPointGoesOnAlike() {
        Rig restarted = opened();
        for (OperatorCommand command : pieces(folder(), "t")) {
            rig.send(command);
            restarted.send(command).restart();
        }
        while (rig.engine().owesSessionWork()) {
            slice(rig.trade("B", "26"));
            slice(restarted.trade("B", "26")).restart();
            assertThat(restarted.engine().snapshot()).isEqualTo(rig.engine().snapshot());
        }
        nextDay(rig);
        nextDay(restarted);
        assertThat(restarted.published().messages())
                .containsExactlyElementsOf(rig.published().messages());
    }

    @Test
    void aBadLastInputRefusesTheWhole() {
        List<byte[]> inputs = folder();
        inputs.add(Wire.bytes(equity("OLD")));
        commit(rig, inputs);
        while (rig.engine().owesSessionWork()) {
            slice(rig);
        }
        assertThat(outcome(rig)).startsWith("no").contains("already closed");
        assertThat(rig.engine().inspector().ids()).containsExactly("X");
    }

    @Test
    void theEndOfTradingCompletesItFirst() {
        commit(rig, folder());
        slice(rig).until("2024-01-03T23:00");
        assertThat(outcome(rig)).startsWith("yes: new");
        assertThat(nextDay(rig)).hasSize(1);
    }

    @Test
    void theStartOfADayUnderAmendedHoursCompletesItFirst() {
        rig.until("2024-01-07T00:30");
        commit(
                rig,
                List.of(Wire.bytes(
                        equity(terms("X").from("2024-01-06", terms("X").hours("18:00", "17:00"))))));
        slice(rig)
                .control(Wire.clock(rig.engine().timeNs() + TimeUnit.HOURS.toNanos(22), true))
                .restart();

        assertThat(outcome(rig)).isEqualTo("yes: new changes of definition: 1");
    }

    @Test
    void abandonedPiecesAreDroppedInTime() {
        Rig untouched = opened().until("2024-02-05T09:00");
        rig.send(pieces(folder(), "t").get(0)).until("2024-02-05T09:00");
        assertThat(Notices.state(rig)).isEqualTo(Notices.state(untouched));
    }

    @Test
    void aFifthTransferDropsTheFirst() {
        IntStream.range(0, 5)
                .forEach(transfer -> rig.send(pieces(folder(), "t" + transfer).get(0)));
        assertThat(Notices.answer(rig, pieces(folder(), "t1").get(1))).startsWith("yes");
        assertThat(Notices.answer(rig, pieces(folder(), "t0").get(1)))
                .startsWith("no")
                .contains("dropped");
    }

    @Test
    void aCommitWithoutAllItsPiecesIsRefused() {
        List<OperatorCommand> commands = pieces(folder(), "t");
        assertThat(Notices.answer(rig.send(commands.get(0)), commands.get(commands.size() - 1)))
                .startsWith("no")
                .contains("incomplete");
    }

    @Test
    void aQuestionAboutAnotherPartitionsCommandIsNoRefusal() {
        assertThat(outcome(rig)).startsWith("no").contains("not known");
        assertThat(rig.published().refusals()).isEmpty();
    }

    @Test
    void aDamagedDigestIsRefused() {
        assertThat(Notices.answer(rig, command(CommandKind.COMPARE, "").build().with(List.of(new byte[] {8, 100}))))
                .isEqualTo("no: a digest cannot be read");
    }

    private static Rig opened() {
        return Rig.opened(equity("X")).trade("A", "26");
    }

    private static List<byte[]> folder() {
        List<byte[]> inputs = new ArrayList<>();
        inputs.add(Wire.bytes(action("2024-01-03", "A", ActionType.SPLIT).ratio(2, 1)));
        IntStream.range(0, INDICES)
                .forEach(i -> inputs.add(Wire.bytes(equity(terms("N" + i).baseDate(TODAY)))));
        inputs.add(Wire.bytes(basket("A=1 B=1").on("2024-01-03")));
        return inputs;
    }

    private static List<OperatorCommand> pieces(List<byte[]> inputs, String transfer) {
        return CommandPieces.split(load(inputs).build(), transfer);
    }

    private static void commit(Rig rig, List<byte[]> inputs) {
        pieces(inputs, "t").forEach(rig::send);
    }

    private static Rig slice(Rig rig) {
        return rig.control(Wire.clock(rig.engine().timeNs(), true));
    }

    private static String outcome(Rig rig) {
        return Notices.answer(rig, command(CommandKind.PROGRESS, "t"));
    }

    private static List<String> nextDay(Rig rig) {
        rig.closes("2024-01-03", "A=26 B=25")
                .until("2024-01-04T09:00")
                .trade("A", "30")
                .until("2024-01-04T10:00");
        return rig.published().briefLevels("N" + (INDICES - 1));
    }
}
