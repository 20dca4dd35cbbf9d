package io.levelwire.gateway.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.control.Correction;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.machine.InputDigests;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.load.LoadRequest;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Sequencer;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandTransferTest {
    private static final int INDICES = 300;

    @TempDir
    Path folder;

    private final List<Sequencer> partitions = new ArrayList<>();
    private final List<OperatorClient.Answer> heard = new ArrayList<>();
    private final List<OperatorCommand> sent = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void onlyWhatIsNewIsSent(int count) {
        start(count, EngineVersion.LATEST);
        write(INDICES, "");
        assertThat(load(true))
                .allMatch(answer -> answer.accepted() && answer.text().contains("indices"));
        assertThat(indices()).isZero();
        assertThat(load(false)).allMatch(OperatorClient.Answer::accepted);
        assertThat(sent).anyMatch(command -> command.kind() == CommandKind.PIECE);
        assertThat(indices()).isEqualTo(INDICES);

        write(INDICES + 1, "");
        assertThat(load(false)).anyMatch(answer -> answer.text().contains("indices: 1"));
        assertThat(sent.get(sent.size() - 1).inputs())
                .map(InputDigests::decode)
                .filteredOn(Objects::nonNull)
                .hasSize(2);
        assertThat(indices()).isEqualTo(INDICES + 1);
    }

    @Test
    void ofAnExDateThatHasGrownOnlyTheNewActionIsSent() {
        start(1, EngineVersion.LATEST);
        write(INDICES, "");
        load(false);
        Places.write(
                folder.resolve("actions.csv"),
                "date,symbol,type,amount\n2025-06-04,AAA,dividend,0.50\n2025-06-04,BBB,dividend,1\n");

        assertThat(sentAgain())
                .map(action -> ((CorporateAction) action).symbol())
                .containsExactly("BBB");
        assertThat(sentAgain()).isEmpty();
    }

    @Test
    void oldClosesBesideThoseOfADelistedShareAreNotSentAgain() {
        start(1, EngineVersion.LATEST);
        write(INDICES, "");
        String closes = """
            date,symbol,price
            2025-04-01,AAA,98
            2025-04-01,GONE,5
            2025-04-02,AAA,99
            2025-05-30,AAA,100
            """;
        Places.write(folder.resolve("closes.csv"), closes);
        load(false);

        assertThat(sentAgain()).isEmpty();
        Places.write(folder.resolve("closes.csv"), closes.replace("GONE,5", "GONE,6"));
        assertThat(sentAgain()).hasSize(1);
    }

    @Test
    void anIndexThatHasEndedIsSentAgainOnlyForAKeyThatCannotChange() {
        start(1, EngineVersion.LATEST);
        String ended = definition("ENDED", "2025-06-02") + "basket = 'N0'\n";
        String change = "interval = { before = '15s', 2025-07-01 = '60s' }\n";
        write(INDICES, ended + "interval = '15s'\n");
        load(false);
        write(INDICES, ended + change);
        assertThat(load(true).get(0).text()).contains("changes of definition: 1");
        assertThat(exchange(new OperatorCommand(
                        sent.size(), CommandKind.RETIRE, "ann", "a test", "ENDED", null, 0, false, false, List.of())))
                .allMatch(OperatorClient.Answer::accepted);

        assertThat(sentAgain()).isEmpty();
        write(INDICES, ended.replace("1000", "100") + change);
        assertThat(load(false).get(0).text()).contains("already defined otherwise");
    }

    @Test
    void aRefusalNamesItsOwnLineThoughOthersWereLeftOut() {
        start(1, EngineVersion.LATEST);
        write(INDICES, "");
        load(false);
        write(2 * INDICES, definition("LATE", "2025-05-02"));
        OperatorClient.Answer answer = load(false).get(0);
        assertThat(answer.text()).contains("LATE", "already closed");
        assertThat(request().locationOf(answer.item()).toString()).contains("indices.toml", "" + (2 * INDICES * 6 + 1));
        assertThat(indices()).isEqualTo(INDICES);
    }

    @Test
    void anApplianceOfTheFirstReleaseGetsOneMessageOrNone() {
        start(1, EngineVersion.FIRST);
        write(INDICES, "");
        assertThat(load(false)).allMatch(OperatorClient.Answer::accepted);
        assertThat(sent).allMatch(command -> command.kind() == CommandKind.LOAD);
        assertThat(indices()).isEqualTo(INDICES);
        assertThatThrownBy(() -> send(CommandKind.CORRECT, List.of(new byte[9_000_000]), false))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no more than 8000000 bytes");
    }

    @Test
    void aCorrectionOfOver8MbArrivesWhole() {
        start(1, EngineVersion.LATEST);
        byte[] correction = MessageCopy.of(new Correction(0, List.of(), new byte[9_000_000]))
                .bytes();
        // Its format is read only once its checksum has passed.
        assertThat(send(CommandKind.CORRECT, List.of(correction), false).get(0).text())
                .contains("another version");
    }

    private void start(int count, EngineVersion version) {
        for (int number = 1; number <= count; number++) {
            Sequencer sequencer = new Sequencer(
                    null,
                    (buffer, offset, length) -> {
                        if (new MessageHeaderDecoder().wrap(buffer, offset).templateId()
                                == AcknowledgementDecoder.TEMPLATE_ID) {
                            heard.add(OperatorClient.Answer.of(buffer, offset));
                        }
                    },
                    Engine::new);
            Start whole = new Start(1, TimeSource.FEED).under(version);
            sequencer.control(new Start(
                    whole.run(),
                    whole.timeSource(),
                    whole.maxJumpNs(),
                    whole.maxLagNs(),
                    new Partition(number, count),
                    whole.sliceLevels(),
                    whole.version()));
            sequencer.clock(TimeUnit.DAYS.toNanos(LocalDate.of(2025, 6, 1).toEpochDay()), false);
            sequencer.process();
            partitions.add(sequencer);
        }
    }

    private void write(int indices, String last) {
        Places.write(
                folder.resolve("indices.toml"),
                IntStream.range(0, indices)
                                .mapToObj(i -> definition("N" + i, "2025-06-02"))
                                .collect(Collectors.joining())
                        + last);
        Places.write(
                folder.resolve("compositions.csv"),
                "date,basket,symbol,shares\n"
                        + IntStream.range(0, indices)
                                .mapToObj(i -> "2025-06-02,N" + i + ",AAA,1000\n")
                                .collect(Collectors.joining()));
        Places.write(folder.resolve("closes.csv"), "date,symbol,price\n2025-05-29,AAA,100.50\n2025-05-30,AAA,100\n");
        Places.write(folder.resolve("actions.csv"), "date,symbol,type,amount\n2025-06-04,AAA,dividend,0.50\n");
    }

    private static String definition(String id, String baseDate) {
        return "[[index]]\nid = '" + id + "'\ntype = 'equity'\nbase_date = " + baseDate + "\nbase_level = 1000\n\n";
    }

    private LoadRequest request() {
        return LoadRequest.read(folder, new ProblemReport(line -> {}));
    }

    private List<OperatorClient.Answer> load(boolean dryRun) {
        return send(CommandKind.LOAD, request().inputs(), dryRun);
    }

    /** Loads the folder, and returns what was sent of the inputs that have digests. */
    private List<Input> sentAgain() {
        assertThat(load(false)).allMatch(OperatorClient.Answer::accepted);
        return sent.get(sent.size() - 1).inputs().stream()
                .map(InputDigests::decode)
                .filter(Objects::nonNull)
                .toList();
    }

    private List<OperatorClient.Answer> send(CommandKind kind, List<byte[]> inputs, boolean dryRun) {
        return new CommandTransfer(this::exchange)
                .send(new OperatorCommand(sent.size(), kind, "ann", "a test", "", null, 0, dryRun, false, inputs));
    }

    private List<OperatorClient.Answer> exchange(OperatorCommand command) {
        sent.add(command);
        heard.clear();
        for (Sequencer sequencer : partitions) {
            sequencer.control(command);
            sequencer.process();
        }
        List<OperatorClient.Answer> answers = List.copyOf(heard);
        for (Sequencer sequencer : partitions) {
            while (sequencer.engine().owesSessionWork()) {
                sequencer.clock(sequencer.engine().timeNs(), true);
                sequencer.process();
            }
        }
        return answers;
    }

    private long indices() {
        return partitions.stream()
                .mapToLong(sequencer -> sequencer.engine().inspector().ids().count())
                .sum();
    }
}
