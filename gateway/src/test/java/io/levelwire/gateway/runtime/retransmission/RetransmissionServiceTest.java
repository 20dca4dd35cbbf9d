package io.levelwire.gateway.runtime.retransmission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.logbuffer.Header;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RetransmitOutcome;
import io.levelwire.codecs.sbe.RetransmitReplyDecoder;
import io.levelwire.codecs.sbe.RetransmitRequestEncoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.journal.Durability;
import io.levelwire.gateway.journal.JournalArchive;
import io.levelwire.gateway.journal.JournalPosition;
import io.levelwire.gateway.journal.JournalSearch;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.sequencer.Sequencer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service on a real driver, and a journal of two files whose outputs are refusals. */
class RetransmissionServiceTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final int RUN = 7;
    private static final int FIRST_DAY = 1_000;
    private static final int OUTPUTS = 12_000;

    private record Reply(RetransmitOutcome outcome, long next, long latest, String text) {}

    @TempDir
    Path scratch;

    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private final List<byte[]> published = new ArrayList<>();
    private final List<byte[]> outputs = new ArrayList<>();
    private final List<Reply> replies = new ArrayList<>();
    private final List<String> log = new CopyOnWriteArrayList<>();
    private final AtomicLong journaled = new AtomicLong(OUTPUTS);
    private volatile LongSupplier dutyCycle = System::nanoTime;
    private Path journal;
    private Publication requests;
    private Subscription answers;

    @BeforeEach
    void start() {
        journal = scratch.resolve("journal");
        AtomicLong timeMs = new AtomicLong(TimeUnit.DAYS.toMillis(20_000));
        try (JournalWriter writer = JournalWriter.open(journal, Durability.DEFAULT, timeMs::get)) {
            Sequencer sequencer = new Sequencer(
                    writer, (buffer, offset, length) -> published.add(copy(buffer, offset, length)), Engine::new);
            sequencer.control(new Start(RUN, TimeSource.FEED));
            sequencer.control(new Loaded());
            while (published.size() < OUTPUTS) {
                timeMs.addAndGet(published.size() == FIRST_DAY ? TimeUnit.DAYS.toMillis(1) : 0);
                sequencer.market(new UnsafeBuffer(new byte[1]), 0, 1);
                sequencer.process();
            }
        }
        ChannelConfig channels = new ChannelConfig(scratch.resolve("aeron"), "aeron:ipc", "aeron:ipc", "aeron:ipc");
        resources.push(EmbeddedDriver.launch(
                channels.directory(),
                Profile.read(Profile.DEFAULT, new ProblemReport(line -> {})).driver()));
        DriverConnection connection = DriverConnection.connect(channels, TIMEOUT);
        resources.push(connection);
        resources.push(new RetransmissionService(
                connection, journal, 1, journaled::get, () -> dutyCycle.getAsLong(), () -> {}, log::add));
        answers = connection.subscribeToOutputs(Streams.RETRANSMISSIONS);
        requests = connection.publishRequests().get(0);
        await().atMost(TIMEOUT)
                .pollInterval(Duration.ofMillis(5))
                .until(() -> answers.isConnected() && requests.isConnected());
    }

    @AfterEach
    void stop() {
        CloseHelper.closeAll(resources);
    }

    @Test
    void aLongRangeComesByteForByteInAnswersOfABoundedSize() {
        for (long next = 1; next <= OUTPUTS; ) {
            int before = outputs.size();
            Reply reply = ask(next, Streams.MAX_RETRANSMIT_COUNT);
            assertThat(reply).isEqualTo(new Reply(RetransmitOutcome.SENT, outputs.size() + 1, OUTPUTS, ""));
            assertThat(outputs.subList(before, outputs.size()).stream()
                            .mapToInt(output -> output.length)
                            .sum())
                    .isBetween(1, 256 * 1024);
            next = reply.next();
        }
        assertThat(Arrays.deepEquals(outputs.toArray(), published.toArray())).isTrue();

        outputs.clear();
        assertThat(ask(9_000, 2).next()).isEqualTo(9_002);
        assertThat(outputs).containsExactly(published.get(8_999), published.get(9_000));
        assertThat(ask(OUTPUTS + 1, 1)).isEqualTo(new Reply(RetransmitOutcome.SENT, OUTPUTS + 1, OUTPUTS, ""));
    }

    @Test
    void absurdRequestsAreRefusedAndOtherMessagesIgnored() {
        await().until(() -> requests.offer(new UnsafeBuffer(new byte[3])) > 0);
        for (Reply reply :
                List.of(ask(0, 1), ask(Long.MIN_VALUE, 1), ask(1, 0), ask(1, -1), ask(1, Integer.MAX_VALUE))) {
            assertThat(reply.outcome()).isEqualTo(RetransmitOutcome.BAD_RANGE);
            assertThat(reply.text()).contains("ask for 1 to 10000 outputs");
        }
        for (Reply reply : List.of(ask(OUTPUTS + 2, 1), ask(Long.MAX_VALUE, 10))) {
            assertThat(reply.outcome()).isEqualTo(RetransmitOutcome.AHEAD);
            assertThat(reply.text()).contains("the latest is " + OUTPUTS);
        }
        send(RUN + 1, 1, 1);
        assertThat(awaitReply().outcome()).isEqualTo(RetransmitOutcome.OTHER_RUN);
        assertThat(outputs).isEmpty();
        assertThat(log).isEmpty();
    }

    @Test
    void aSubscriberMayResumeAfterAnOutputThatIsPublishedAndNotYetJournaled() {
        dutyCycle = () -> 0;
        journaled.set(OUTPUTS - 10);

        send(2, RUN, OUTPUTS, 1);
        assertThat(ask(1, 1)).as("a later request").isEqualTo(new Reply(RetransmitOutcome.SENT, 2, OUTPUTS - 10, ""));
        journaled.set(OUTPUTS);
        dutyCycle = () -> 1;

        assertThat(awaitReply()).isEqualTo(new Reply(RetransmitOutcome.SENT, OUTPUTS + 1, OUTPUTS, ""));
        assertThat(outputs).containsExactly(published.get(0), published.get(OUTPUTS - 1));
    }

    @Test
    void anArchivedRangeIsRefusedWithTheEarliestThatIsLeft() {
        JournalPosition keepFrom = JournalSearch.find(journal, mark -> true);
        assertThat(JournalArchive.moveBefore(journal, keepFrom, scratch.resolve("archive")))
                .hasSize(1);

        Reply refusal = ask(5, 10);
        assertThat(refusal.outcome()).isEqualTo(RetransmitOutcome.ARCHIVED);
        assertThat(refusal.next()).isGreaterThan(FIRST_DAY);
        assertThat(refusal.text()).contains("before " + refusal.next() + " are archived");
        assertThat(outputs).isEmpty();
        assertThat(ask(refusal.next(), 1).outcome()).isEqualTo(RetransmitOutcome.SENT);
        assertThat(outputs).containsExactly(published.get((int) refusal.next() - 1));
    }

    @Test
    void aClientThatAsksTooOftenIsRefused() {
        await().atMost(TIMEOUT)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .until(() -> {
                    IntStream.range(0, 100).forEach(i -> send(RUN, OUTPUTS, 1));
                    answers.poll(this::receive, Integer.MAX_VALUE);
                    return replies.stream()
                            .anyMatch(reply -> reply.outcome() == RetransmitOutcome.TOO_FREQUENT
                                    && reply.text().contains("250 times a second"));
                });
    }

    private Reply ask(long first, int count) {
        send(RUN, first, count);
        return awaitReply();
    }

    private void send(int run, long first, int count) {
        send(1, run, first, count);
    }

    private void send(long client, int run, long first, int count) {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[64]);
        int length = new RetransmitRequestEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .client(client)
                .first(first)
                .count(count)
                .run(run)
                .partition((short) 1)
                .limit();
        while (requests.offer(buffer, 0, length) < 0) {
            answers.poll(this::receive, Integer.MAX_VALUE);
        }
    }

    private Reply awaitReply() {
        await().atMost(TIMEOUT)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .until(() -> {
                    answers.poll(this::receive, Integer.MAX_VALUE);
                    return !replies.isEmpty();
                });
        return replies.remove(0);
    }

    private void receive(DirectBuffer buffer, int offset, int length, Header frame) {
        MessageHeaderDecoder header = new MessageHeaderDecoder().wrap(buffer, offset);
        if (header.templateId() == RetransmitReplyDecoder.TEMPLATE_ID) {
            RetransmitReplyDecoder reply = new RetransmitReplyDecoder().wrapAndApplyHeader(buffer, offset, header);
            replies.add(new Reply(reply.outcome(), reply.next(), reply.latest(), reply.text()));
        } else {
            outputs.add(copy(buffer, offset, length));
        }
    }

    private static byte[] copy(DirectBuffer buffer, int offset, int length) {
        byte[] bytes = new byte[length];
        buffer.getBytes(offset, bytes);
        return bytes;
    }
}
