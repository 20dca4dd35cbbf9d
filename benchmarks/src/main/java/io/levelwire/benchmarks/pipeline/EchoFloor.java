package io.levelwire.benchmarks.pipeline;

import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import io.levelwire.codecs.sbe.LevelsEncoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.TradeDecoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.runtime.CpuPinning;
import io.levelwire.gateway.runtime.Profile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** The floor: per poll, one plain Chronicle append of the inputs and, if it answers, the answers and one append of those. */
final class EchoFloor implements PipelineStage, FragmentHandler {
    private static final int FRAGMENTS_PER_POLL = 64;

    private final EmbeddedDriver driver;
    private final DriverConnection connection;
    private final ChronicleQueue queue;
    private final Subscription market;
    private final ExclusivePublication levels;
    private final int entries;
    private final int cpu;
    private final ExcerptAppender appender;

    /** Null if it is inline. */
    private final @Nullable Thread thread;

    private final AtomicLong handled = new AtomicLong();
    private final ByteBuffer memory = ByteBuffer.allocateDirect(FRAGMENTS_PER_POLL * Streams.MAX_MESSAGE_LENGTH);
    private final UnsafeBuffer record = new UnsafeBuffer(memory);
    private final Bytes<ByteBuffer> bytes = Bytes.wrapForWrite(memory);
    private final long[] timesNs = new long[FRAGMENTS_PER_POLL];
    private final TradeDecoder trade = new TradeDecoder();
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final LevelsEncoder answer = new LevelsEncoder();
    private volatile boolean running = true;
    private int count;
    private int recordBytes;

    /** Starts an echo whose answer to a tick is as long as that many levels, or for 0 one that only journals. */
    EchoFloor(Path journal, Profile profile, int entries, boolean inline) {
        this.entries = entries;
        cpu = profile.cpu();
        driver = EmbeddedDriver.launch(profile.channels().directory(), profile.driver());
        connection = DriverConnection.connect(profile.channels(), LoadGenerator.PATIENCE);
        queue = ChronicleQueue.singleBuilder(journal).build();
        market = connection.subscribeToMarketData();
        levels = connection.publishOutputs(Streams.LEVELS);
        appender = queue.createAppender();
        // Made on this thread, and used on the echo's.
        appender.singleThreadedCheckReset();
        bytes.singleThreadedCheckReset();
        thread = inline ? null : new Thread(this::run, "echo");
        if (thread != null) {
            thread.start();
        }
    }

    @Override
    public void onFragment(DirectBuffer buffer, int offset, int length, Header frame) {
        record.putBytes(recordBytes, buffer, offset, length);
        recordBytes += length;
        timesNs[count++] = trade.wrap(
                        buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH, TradeDecoder.BLOCK_LENGTH, 0)
                .time();
    }

    @Override
    public long handled() {
        return handled.get();
    }

    @Override
    public void check() {
        if (thread != null && !thread.isAlive()) {
            throw new EnvironmentException("the echo has stopped", "see its message above");
        }
    }

    @Override
    public void close() {
        running = false;
        while (thread != null && thread.isAlive()) {
            Thread.onSpinWait();
        }
        CloseHelper.closeAll(appender, queue, connection, driver);
    }

    @Override
    public void invoke() {
        if (thread == null) {
            poll();
        }
    }

    @Override
    public void pinCaller(int feedCpu) {
        CpuPinning.pin(thread == null ? cpu : feedCpu);
    }

    private void run() {
        CpuPinning.pin(cpu);
        while (running) {
            if (poll() == 0) {
                Thread.onSpinWait();
            }
        }
    }

    private int poll() {
        count = 0;
        recordBytes = 0;
        if (market.poll(this, FRAGMENTS_PER_POLL) > 0) {
            appender.writeBytes(bytes.readPositionRemaining(0, recordBytes));
            if (entries > 0) {
                appender.writeBytes(bytes.readPositionRemaining(0, answerAll()));
            }
            handled.lazySet(handled.get() + count);
        }
        return count;
    }

    private int answerAll() {
        int length = MessageHeaderEncoder.ENCODED_LENGTH
                + LevelsEncoder.BLOCK_LENGTH
                + LevelsEncoder.EntriesEncoder.sbeHeaderSize()
                + entries * LevelsEncoder.EntriesEncoder.sbeBlockLength();
        for (int i = 0; i < count; i++) {
            answer.wrapAndApplyHeader(record, i * length, header)
                    .trigger(Trigger.CHANGE)
                    .stamp()
                    .time(timesNs[i]);
            while (levels.offer(record, i * length, length) < 0 && levels.isConnected() && running) {
                Thread.onSpinWait();
            }
        }
        return count * length;
    }
}
