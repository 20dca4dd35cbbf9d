package io.levelwire.gateway.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.client.OperatorClient;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.sequencer.Sequencer;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/** An engine that has run some of a folder's indices up to a time, and to which the others can be launched. */
final class LaunchedEngine implements LevelListener {
    /** Each official close and divisor, unrounded, by date and index. */
    final NavigableMap<String, String> closes = new TreeMap<>();

    final LevelView view = new LevelView(this);
    Engine engine;
    private final Path directory;
    private String answer = "";

    LaunchedEngine(Path directory, Predicate<String> running, String time) {
        this.directory = directory;
        ProblemReport problems = new ProblemReport(line -> assertThat(line).startsWith("warning"));
        IndexFolder folder = IndexFolder.read(directory, problems);
        Sequencer sequencer = new Sequencer(null, this::onOutput, Engine::new);
        FolderLoader loader = new FolderLoader(sequencer, nanos(time), (refusal, text) -> {});
        loader.start(
                new IndexFolder(
                        directory,
                        folder.definitions(),
                        folder.references().stream()
                                .filter(reference -> !(reference.input() instanceof IndexDefinition index)
                                        || running.test(index.terms().id()))
                                .toList(),
                        folder.closeFiles(),
                        List.of()),
                new Start(1, TimeSource.FEED));
        try (Timeline timeline = folder.timeline(false, problems)) {
            timeline.sendAll(loader);
        }
        loader.onHistory(nanos(time));
        loader.finish();
        engine = sequencer.engine();
    }

    static long nanos(String time) {
        return TimeUnit.SECONDS.toNanos(Instant.parse(time).getEpochSecond());
    }

    /** Returns the folder as it is now, with the past of each index that the engine lacks. */
    List<byte[]> request() {
        ProblemReport problems = new ProblemReport(line -> {});
        LoadRequest load = LoadRequest.read(directory, problems);
        Set<String> fresh = load.folder()
                .values(IndexDefinition.class)
                .map(index -> index.terms().id())
                .filter(id -> !engine.hasIndex(Symbols.key(id)))
                .collect(Collectors.toSet());
        return load.with(LaunchCalculation.of(load.folder(), fresh, engine.timeNs(), engine.version(), problems))
                .inputs();
    }

    String load(List<byte[]> inputs) {
        return command(CommandKind.LOAD, "", null, inputs);
    }

    String command(CommandKind kind, String subject, LocalDate date, List<byte[]> inputs) {
        send(new OperatorCommand(1, kind, "ann", "launch", subject, date, 0, false, false, inputs));
        return answer;
    }

    void send(Input input) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        int length = input.encode(buffer);
        engine.onControl(buffer, 0, length);
    }

    void restart() {
        byte[] snapshot = engine.snapshot();
        engine = Engine.restore(snapshot, this::onOutput);
        assertThat(engine.snapshot()).isEqualTo(snapshot);
    }

    void runTo(String time) {
        clock(nanos(time));
    }

    void clock(long timeNs) {
        Sequencer sequencer = new Sequencer(null, this::onOutput, sink -> engine);
        sequencer.clock(timeNs, true);
        sequencer.process();
    }

    private void onOutput(DirectBuffer buffer, int offset, int length) {
        view.onOutput(buffer, offset);
        if (new MessageHeaderDecoder().wrap(buffer, offset).templateId() == AcknowledgementDecoder.TEMPLATE_ID) {
            answer = OperatorClient.Answer.of(buffer, offset).text();
        }
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {}

    @Override
    public void onClose(IndexLevel index, IndexCloseDecoder close) {
        BigDecimal level = Decimals.get(close.unrounded());
        if (level != null) {
            closes.put(
                    LocalDate.ofEpochDay(close.date()) + " " + index.id(), level + " " + Decimals.get(close.divisor()));
        }
    }
}
