package io.levelwire.gateway.sequencer;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.DivisorChangeDecoder;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.LevelsDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.StampEncoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.control.CommandPieces;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.decode.MessageDecoder;
import io.levelwire.gateway.decode.SymbolTable;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agrona.IoUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Faults change no output. {@code -Dsimulation.seeds=100} runs more seeds. */
@SlowTest
class CrashSimulationTest {
    private static final int DAYS = 12;
    private static final Path MEMORY = Path.of("/dev/shm");

    @TempDir
    Path scratch;

    static LongStream rounds() {
        return LongStream.range(0, Long.getLong("simulation.seeds", 6));
    }

    @ParameterizedTest
    @MethodSource("rounds")
    void aRunWithFaultsGivesTheOutputsOfOneWithout(long round) throws IOException {
        Path journal = Files.createTempDirectory(Files.isWritable(MEMORY) ? MEMORY : scratch, "levelwire-simulation");
        try (CrashableSequencer run = new CrashableSequencer(journal)) {
            Random random = Seeds.random(round);
            List<SimulatedFeed.Arrival> accepted = runWithFaults(run, SimulatedFeed.generate(random, DAYS), random);
            List<ByteBuffer> expected = outputsOf(accepted);

            assertSame(run.published, expected);
            assertSame(journaledOutputs(journal), expected);
            assertThat(Replay.of(journal).engine().snapshot())
                    .isEqualTo(run.sequencer().engine().snapshot());
            assertThat(withoutNoise(expected)).hasSizeGreaterThan(10 * DAYS);
            assertSame(
                    withoutNoise(expected),
                    withoutNoise(outputsOf(accepted.stream()
                            .filter(arrival -> !arrival.noise())
                            .toList())));
        } finally {
            IoUtil.delete(journal.toFile(), false);
        }
    }

    /** An engine without slices, as {@code calc} runs it, has no half-done close for an input to meet. */
    @ParameterizedTest
    @MethodSource("rounds")
    void inputsAndFaultsInTheMiddleOfACloseChangeNoClose(long round) throws IOException {
        Path journal = Files.createTempDirectory(Files.isWritable(MEMORY) ? MEMORY : scratch, "levelwire-simulation");
        try (CrashableSequencer run = new CrashableSequencer(journal)) {
            Random random = Seeds.random(round);
            List<SimulatedFeed.Arrival> arrivals = SimulatedBoundaries.generate(random, DAYS);
            Start start = new Start(1, TimeSource.FEED);
            List<SimulatedFeed.Arrival> inSlices = after(start.inSlices(1), arrivals);
            runWithFaults(run, inSlices, random);

            assertSame(run.published, outputsOf(inSlices));
            assertThat(Replay.of(journal).engine().snapshot())
                    .isEqualTo(run.sequencer().engine().snapshot());
            Map<Long, List<String>> atOnce = closesAndCycles(outputsOf(after(start, arrivals)));
            assertThat(atOnce.get(Symbols.key("F8"))).hasSizeGreaterThan(4 * DAYS);
            closesAndCycles(run.published).forEach((index, lines) -> assertSameLines(lines, atOnce.remove(index)));
            assertThat(atOnce).isEmpty();
            assertThat(marketInputsThatMeetSessionWork(inSlices)).isGreaterThan(5 * DAYS);
        } finally {
            IoUtil.delete(journal.toFile(), false);
        }
    }

    private static List<SimulatedFeed.Arrival> after(Start start, List<SimulatedFeed.Arrival> arrivals) {
        return Stream.concat(
                        Stream.of(new SimulatedFeed.Arrival(
                                false, false, MessageCopy.of(start).bytes())),
                        arrivals.stream())
                .toList();
    }

    /** Also restores the engine at each of them, which must leave no trace. */
    private static int marketInputsThatMeetSessionWork(List<SimulatedFeed.Arrival> arrivals) {
        OutputSink nowhere = (buffer, offset, length) -> {};
        Sequencer steady = new Sequencer(null, nowhere, Engine::new);
        Sequencer restored = new Sequencer(null, nowhere, Engine::new);
        int count = 0;
        for (SimulatedFeed.Arrival arrival : arrivals) {
            if (arrival.market() && steady.engine().owesSessionWork()) {
                count++;
                byte[] state = restored.engine().snapshot();
                assertThat(Arrays.mismatch(state, steady.engine().snapshot()))
                        .as("after input %d", steady.engine().inputCount())
                        .isNegative();
                restored = new Sequencer(null, nowhere, sink -> Engine.restore(state, sink));
            }
            for (Sequencer sequencer : List.of(steady, restored)) {
                arrival.sendTo(sequencer);
                sequencer.process();
            }
        }
        return count;
    }

    /** Returns each index's closes of every status and its cycles' levels, and under the key 0 the answers to commands. */
    private static Map<Long, List<String>> closesAndCycles(List<ByteBuffer> outputs) {
        Map<Long, List<String>> lines = new HashMap<>();
        Set<Long> underWay = new HashSet<>();
        BiConsumer<Long, String> add = (index, line) ->
                lines.computeIfAbsent(index, key -> new ArrayList<>()).add(line);
        MessageHeaderDecoder header = new MessageHeaderDecoder();
        for (ByteBuffer output : outputs) {
            UnsafeBuffer buffer = new UnsafeBuffer(output);
            switch (header.wrap(buffer, 0).templateId()) {
                case IndexCloseDecoder.TEMPLATE_ID -> {
                    IndexCloseDecoder close = new IndexCloseDecoder().wrapAndApplyHeader(buffer, 0, header);
                    add.accept(
                            close.index(),
                            List.of(close.date(), close.status(), close.level(), close.flags()) + " "
                                    + Decimals.get(close.unrounded()) + " " + Decimals.get(close.divisor()));
                }
                case LevelsDecoder.TEMPLATE_ID -> {
                    LevelsDecoder levels = new LevelsDecoder().wrapAndApplyHeader(buffer, 0, header);
                    if (levels.trigger() == Trigger.POINT) {
                        levels.entries()
                                .forEach(entry -> add.accept(
                                        entry.index(),
                                        levels.stamp().time() + " "
                                                + (entry.status() == Status.HELD ? "held" : entry.level()) + " "
                                                + entry.flags()));
                    }
                }
                case AcknowledgementDecoder.TEMPLATE_ID -> {
                    AcknowledgementDecoder answer = new AcknowledgementDecoder().wrapAndApplyHeader(buffer, 0, header);
                    // A command that goes on in slices is answered a second time when it is complete.
                    if (!underWay.remove(answer.request()) || !answer.accepted().equals(Bool.TRUE)) {
                        add.accept(0L, answer.stamp().input() + " " + answer.accepted());
                    }
                    if (answer.item() == CommandPieces.UNDER_WAY) {
                        underWay.add(answer.request());
                    }
                }
                default -> {}
            }
        }
        return lines;
    }

    /** Returns the inputs that must have survived. A batch that is lost is sent again. */
    private static List<SimulatedFeed.Arrival> runWithFaults(
            CrashableSequencer run, List<SimulatedFeed.Arrival> arrivals, Random random) throws IOException {
        int done = 0;
        while (done < arrivals.size()) {
            List<SimulatedFeed.Arrival> batch =
                    arrivals.subList(done, Math.min(arrivals.size(), done + random.nextInt(1, 12)));
            if (random.nextInt(40) == 0) {
                done += restartAround(run, batch, random) ? batch.size() : 0;
            } else {
                run.process(batch);
                done += batch.size();
            }
            assertThat(run.sequencer().engine().inputCount()).isEqualTo(done);
            if (random.nextInt(50) == 0 && done > 0) {
                Path snapshot = run.snapshot();
                if (random.nextInt(3) == 0) {
                    CrashableSequencer.invert(snapshot, random.nextLong(Files.size(snapshot)), 1);
                }
            }
        }
        assertThat(run.log).allMatch(line -> line.contains("checksum is wrong") || line.contains("not a snapshot"));
        return arrivals;
    }

    /** Stops in one of five ways and starts again. Tells whether the batch must have survived. */
    private static boolean restartAround(CrashableSequencer run, List<SimulatedFeed.Arrival> batch, Random random)
            throws IOException {
        int fault = random.nextInt(5);
        switch (fault) {
            case 0 -> {
                run.process(batch);
                run.close();
            }
            case 1 -> {
                batch.forEach(arrival -> arrival.sendTo(run.sequencer()));
                run.crash();
            }
            case 2 -> run.crashIn(batch, random.nextInt(4));
            case 3 -> run.crashIn(batch, 0);
            default -> run.crashIn(batch, Integer.MAX_VALUE);
        }
        boolean torn = fault >= 3;
        boolean survives = torn ? run.lastKind() == EntryKind.OUTPUT : fault != 1;
        if (torn) {
            run.tear(random.nextInt(1, 12));
        }
        if (random.nextInt(4) == 0) {
            run.advanceOneDay();
        }
        assertThat(run.start()).as("a torn tail is reported").isEqualTo(torn);
        return survives;
    }

    private static void assertSame(List<ByteBuffer> actual, List<ByteBuffer> expected) {
        int at = Arrays.mismatch(actual.toArray(), expected.toArray());
        assertThat(at)
                .as(() -> text(actual, at) + " instead of " + text(expected, at))
                .isNegative();
    }

    private static void assertSameLines(List<String> actual, List<String> expected) {
        for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
            assertThat(actual.get(i)).as("line %d", i).isEqualTo(expected.get(i));
        }
        assertThat(actual).hasSameSizeAs(expected);
    }

    private static String text(List<ByteBuffer> outputs, int at) {
        return at < 0 || at >= outputs.size()
                ? "nothing"
                : new MessageDecoder(new SymbolTable())
                        .decode(new MessageCopy(EntryKind.OUTPUT, new UnsafeBuffer(outputs.get(at))))
                        .text();
    }

    private static List<ByteBuffer> outputsOf(List<SimulatedFeed.Arrival> arrivals) {
        List<ByteBuffer> outputs = new ArrayList<>();
        Sequencer sequencer = new Sequencer(
                null,
                (buffer, offset, length) -> outputs.add(CrashableSequencer.copy(buffer, offset, length)),
                Engine::new);
        arrivals.forEach(arrival -> arrival.sendTo(sequencer));
        sequencer.process();
        return outputs;
    }

    private static List<ByteBuffer> journaledOutputs(Path journal) {
        List<ByteBuffer> outputs = new ArrayList<>();
        try (JournalReader reader = JournalReader.open(journal)) {
            while (reader.next()) {
                if (reader.kind() == EntryKind.OUTPUT) {
                    outputs.add(CrashableSequencer.copy(reader.buffer(), reader.offset(), reader.length()));
                }
            }
        }
        return outputs;
    }

    /** Leaves out what noise may change: refusals, stamps' numbers, and divisor changes, which cite inputs by number. */
    private static List<ByteBuffer> withoutNoise(List<ByteBuffer> outputs) {
        List<ByteBuffer> filtered = new ArrayList<>();
        for (ByteBuffer output : outputs) {
            UnsafeBuffer copy = new UnsafeBuffer(SimulatedFeed.bytes(new UnsafeBuffer(output), 0, output.limit()));
            int template = new MessageHeaderDecoder().wrap(copy, 0).templateId();
            if (template != RefusalDecoder.TEMPLATE_ID && template != DivisorChangeDecoder.TEMPLATE_ID) {
                new StampEncoder()
                        .wrap(copy, MessageHeaderDecoder.ENCODED_LENGTH)
                        .sequence(0)
                        .input(0);
                filtered.add(ByteBuffer.wrap(copy.byteArray()));
            }
        }
        return filtered;
    }
}
