package io.levelwire.examples.client;

import io.aeron.Aeron;
import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.exceptions.AeronException;
import io.aeron.logbuffer.FragmentHandler;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.wire.Streams;
import java.lang.invoke.VarHandle;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;

/** Prints every level once and in order, through restarts of the appliance. Its argument is the media driver's directory. */
public final class PrintLevels {
    private static final String CHANNEL = "aeron:ipc?tether=false";

    private PrintLevels() {}

    public static void main(String[] arguments) {
        // The view outlasts each connection, and asks for what was published in between.
        LevelView view = new LevelView(
                (index, trigger) -> System.out.println(index.id() + " " + index.level() + " " + index.status()));
        while (!System.out.checkError()) {
            try (Aeron aeron = Aeron.connect(new Aeron.Context()
                    .aeronDirectoryName(arguments[0])
                    .driverTimeoutMs(3_000)
                    .useConductorAgentInvoker(true)
                    .errorHandler(error -> System.err.println(error.getMessage())))) {
                follow(aeron, view);
            } catch (AeronException e) {
                System.err.println(e.getMessage());
            }
        }
    }

    /** Returns when the driver has gone. */
    private static void follow(Aeron aeron, LevelView view) {
        Subscription levels = aeron.addSubscription(CHANNEL, Streams.LEVELS);
        Subscription refresh = aeron.addSubscription(CHANNEL, Streams.REFRESH);
        Subscription missed = aeron.addSubscription(CHANNEL, Streams.RETRANSMISSIONS);
        Publication requests = aeron.addExclusivePublication("aeron:ipc?term-length=64k", Streams.RETRANSMIT_REQUESTS);
        view.requestWith((buffer, offset, length) -> requests.offer(buffer, offset, length) > 0);
        FragmentHandler onLevels = copied((buffer, offset, length, header) -> view.onOutput(buffer, offset, length));
        FragmentHandler onRefresh = copied((buffer, offset, length, header) -> view.onRefresh(buffer, offset));
        FragmentHandler onMissed = copied((buffer, offset, length, header) -> view.onRetransmission(buffer, offset));
        IdleStrategy idle = new BackoffIdleStrategy();
        while (!aeron.isClosed() && !System.out.checkError()) {
            int work = refresh.poll(onRefresh, 64) + missed.poll(onMissed, 64) + view.poll(System.nanoTime());
            work += view.isComplete() ? levels.poll(onLevels, 64) : 0;
            idle.idle(work + aeron.conductorAgentInvoker().invoke());
        }
    }

    /** The driver clears the log under a subscriber that it has dropped, so only a copy of a message is safe to read. */
    private static FragmentHandler copied(FragmentHandler handler) {
        UnsafeBuffer copy = new UnsafeBuffer(new byte[Streams.MAX_MESSAGE_LENGTH]);
        return (buffer, offset, length, header) -> {
            int term = header.termId();
            copy.putBytes(0, buffer, offset, Math.min(length, copy.capacity()));
            VarHandle.acquireFence();
            if (header.termId() == term && header.streamId() != 0 && length <= copy.capacity()) {
                handler.onFragment(copy, 0, length, header);
            }
        };
    }
}
