package io.levelwire.gateway.runtime.retransmission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aeron.Subscription;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RetransmitOutcome;
import io.levelwire.codecs.sbe.RetransmitReplyDecoder;
import io.levelwire.codecs.sbe.StampDecoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.SmallTermDriver;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.sequencer.Sequencer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How much of the journal an answer reads where the outputs lie far apart among ticks. */
class JournalRetransmitterTest {
    private static final int RUN = 7;
    private static final int MIB = 1 << 20;
    private static final int TICK_BYTES_BETWEEN = 12 * MIB;

    /** An answer's cost counts an eighth of what it has read, and 64 KiB for a search. */
    private static final long COST_OF_A_FULL_READ = 4 * MIB / 8;

    private static final long COST_OF_A_SEARCH = 64 * 1024;

    @TempDir
    Path scratch;

    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private final List<Long> outputs = new ArrayList<>();
    private JournalRetransmitter retransmitter;
    private Subscription answers;
    private long next;

    /** Journals outputs 1 and 2, many ticks, and outputs 3 and 4. */
    @BeforeEach
    void start() {
        Path journal = scratch.resolve("journal");
        try (JournalWriter writer = JournalWriter.open(journal)) {
            Sequencer sequencer = new Sequencer(writer, (buffer, offset, length) -> {}, Engine::new);
            sequencer.control(new Start(RUN, TimeSource.FEED));
            sequencer.control(new Loaded());
            refuseUpTo(sequencer, 2);
            TickWriter tick = new TickWriter();
            int length = tick.trade(1, Symbols.key("A"), 1);
            for (int i = 1; i <= TICK_BYTES_BETWEEN / length; i++) {
                sequencer.market(tick.buffer(), 0, length);
                if (i % 64 == 0) {
                    sequencer.process();
                }
            }
            sequencer.process();
            assertThat(sequencer.engine().outputCount()).isEqualTo(2);
            refuseUpTo(sequencer, 4);
        }
        SmallTermDriver driver = new SmallTermDriver(scratch);
        resources.push(driver);
        answers = driver.connection().subscribeToOutputs(Streams.RETRANSMISSIONS);
        retransmitter = new JournalRetransmitter(journal, new AnswerPublisher(driver.connection(), 1), line -> {});
        resources.push(retransmitter);
        await().until(answers::isConnected);
    }

    @AfterEach
    void stop() {
        CloseHelper.closeAll(resources);
    }

    @Test
    void anAnswerEndsAtTheLimitOfItsReadAndTheNextGoesOn() {
        assertThat(answer(1, 4)).isBetween(COST_OF_A_FULL_READ, COST_OF_A_FULL_READ + 2 * COST_OF_A_SEARCH);
        assertThat(outputs).containsExactly(1L, 2L);
        assertThat(next).isEqualTo(3);

        assertThat(answer(3, 2)).isLessThan(COST_OF_A_FULL_READ);
        assertThat(outputs).containsExactly(1L, 2L, 3L, 4L);
        assertThat(next).isEqualTo(5);
    }

    @Test
    void anAnswerThatGoesOnFromAnotherSearchesPastTheTicksAndPaysForBoth() {
        answer(1, 2);

        assertThat(answer(3, 2)).isBetween(COST_OF_A_FULL_READ + COST_OF_A_SEARCH, 2 * COST_OF_A_FULL_READ);
        assertThat(outputs).containsExactly(1L, 2L, 3L, 4L);
        assertThat(next).isEqualTo(5);
    }

    private static void refuseUpTo(Sequencer sequencer, int output) {
        while (sequencer.engine().outputCount() < output) {
            sequencer.market(new UnsafeBuffer(new byte[1]), 0, 1);
            sequencer.process();
        }
    }

    /** Takes an answer up to its reply, and returns its cost. */
    private long answer(long first, int count) {
        next = 0;
        long cost = retransmitter.answer(new RequestQueue.Request(1, RUN, first, count, 0), 4);
        await().pollInSameThread().until(() -> {
            answers.poll((buffer, offset, length, frame) -> receive(buffer, offset), Integer.MAX_VALUE);
            return next != 0;
        });
        return cost;
    }

    private void receive(DirectBuffer buffer, int offset) {
        MessageHeaderDecoder header = new MessageHeaderDecoder().wrap(buffer, offset);
        if (header.templateId() == RetransmitReplyDecoder.TEMPLATE_ID) {
            RetransmitReplyDecoder reply = new RetransmitReplyDecoder().wrapAndApplyHeader(buffer, offset, header);
            assertThat(reply.outcome()).isEqualTo(RetransmitOutcome.SENT);
            next = reply.next();
        } else {
            outputs.add(new StampDecoder()
                    .wrap(buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH)
                    .sequence());
        }
    }
}
