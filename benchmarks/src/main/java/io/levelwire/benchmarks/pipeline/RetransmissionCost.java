package io.levelwire.benchmarks.pipeline;

import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.FrameDescriptor;
import io.aeron.logbuffer.Header;
import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RetransmitReplyDecoder;
import io.levelwire.codecs.sbe.RetransmitRequestEncoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.Start;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.runtime.CpuPinning;
import io.levelwire.gateway.sequencer.DifferenceException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;

/** The inline latency with and without a subscriber that asks for old outputs as fast as the appliance allows. */
public final class RetransmissionCost {
    /** The two kinds of run alternate, so that a drift in the machine's speed counts against both. */
    private static final int RUNS_PER_SECOND = 2;

    /** The latencies are in nanoseconds, and the rate counts Aeron's frames. */
    public record Result(Histogram calm, Histogram retransmitting, double bytesPerSecond) {}

    private RetransmissionCost() {}

    /** Measures each for a number of seconds. */
    public static Result measure(int seconds) {
        Workload wide = Workload.wide();
        int ticks = Latency.USUAL_RATE / RUNS_PER_SECOND;
        try (PipelineFixture fixture = new PipelineFixture(false);
                LiveAppliance live = new LiveAppliance(
                        fixture.journal, fixture.profile, WorkloadMessages.setUp(wide, index -> true), true);
                GreedySubscriber greedy = new GreedySubscriber(fixture);
                LoadGenerator generator = new LoadGenerator(live, fixture.profile.channels(), wide)) {
            greedy.asking = true;
            generator.settle(() -> generator.pace(Latency.USUAL_RATE, ticks));
            Histogram calm = new Histogram(3);
            Histogram retransmitting = new Histogram(3);
            long bytes = 0;
            long askingNs = 0;
            for (int run = 0; run < seconds * RUNS_PER_SECOND; run++) {
                greedy.asking = false;
                calm.add(generator.pace(Latency.USUAL_RATE, ticks));
                bytes -= greedy.bytes.get();
                askingNs -= System.nanoTime();
                greedy.asking = true;
                retransmitting.add(generator.pace(Latency.USUAL_RATE, ticks));
                bytes += greedy.bytes.get();
                askingNs += System.nanoTime();
            }
            generator.checkLevels();
            if (bytes == 0) {
                throw new DifferenceException("the appliance retransmitted nothing");
            }
            return new Result(calm, retransmitting, bytes * 1e9 / askingNs);
        }
    }

    /** Reads the journal from its start, over and over, on a thread that keeps off the core's CPU. */
    private static final class GreedySubscriber implements AutoCloseable, FragmentHandler {
        private static final long RETRY_NS = TimeUnit.MILLISECONDS.toNanos(100);

        final AtomicLong bytes = new AtomicLong();
        volatile boolean asking;

        private final UnsafeBuffer buffer =
                new UnsafeBuffer(new byte[MessageHeaderEncoder.ENCODED_LENGTH + RetransmitRequestEncoder.BLOCK_LENGTH]);
        private final RetransmitRequestEncoder request =
                new RetransmitRequestEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        private final MessageHeaderDecoder header = new MessageHeaderDecoder();
        private final RetransmitReplyDecoder reply = new RetransmitReplyDecoder();
        private final DriverConnection connection;
        private final Thread thread;
        private volatile boolean running = true;
        private long requestDueNs = System.nanoTime();

        GreedySubscriber(PipelineFixture fixture) {
            connection = DriverConnection.connect(fixture.profile.channels(), LoadGenerator.PATIENCE);
            request.client(1)
                    .first(1)
                    .count(Streams.MAX_RETRANSMIT_COUNT)
                    .run(runOf(fixture.journal))
                    .partition((short) 1);
            Subscription answers = connection.subscribeToOutputs(Streams.RETRANSMISSIONS);
            Publication requests = connection.publishRequests().get(0);
            thread = new Thread(
                    () -> {
                        CpuPinning.avoid(fixture.profile.cpu());
                        IdleStrategy idle = IdleMode.NAP.strategy();
                        while (running && !connection.isLost()) {
                            if (asking && System.nanoTime() - requestDueNs >= 0 && requests.offer(buffer) > 0) {
                                requestDueNs = System.nanoTime() + RETRY_NS;
                            }
                            idle.idle(answers.poll(this, Integer.MAX_VALUE));
                        }
                    },
                    "levelwire-bench-subscriber");
            thread.start();
        }

        @Override
        public void onFragment(DirectBuffer message, int offset, int length, Header frame) {
            if (header.wrap(message, offset).templateId() == RetransmitReplyDecoder.TEMPLATE_ID) {
                reply.wrapAndApplyHeader(message, offset, header);
                request.first(reply.next() > reply.latest() ? 1 : reply.next());
                requestDueNs = System.nanoTime();
            } else {
                bytes.addAndGet(BitUtil.align(frame.frameLength(), FrameDescriptor.FRAME_ALIGNMENT));
            }
        }

        @Override
        public void close() {
            running = false;
            while (thread.isAlive()) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
            }
            connection.close();
        }

        private static int runOf(Path journal) {
            try (JournalReader entries = JournalReader.open(journal)) {
                entries.next();
                return Start.decode(new InputMessage(entries.buffer(), entries.offset(), entries.length()))
                        .run();
            }
        }
    }
}
