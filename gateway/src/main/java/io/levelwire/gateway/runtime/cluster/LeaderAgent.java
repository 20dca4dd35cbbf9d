package io.levelwire.gateway.runtime.cluster;

import io.levelwire.codecs.sbe.EnvelopeKind;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.ClusterMembers;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.client.ClusterClient;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalRecorder;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.sequencer.Sequencer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Puts into the log what only the leader knows: the folder, if the cluster is new, and how far the outputs have been published.
 * It is a client like any other, on a thread of its own.
 */
final class LeaderAgent implements AutoCloseable {
    /** An output counts as published once Aeron has had it this long. */
    private static final long SETTLING_NS = TimeUnit.MILLISECONDS.toNanos(500);

    private static final long REST_NS = TimeUnit.MILLISECONDS.toNanos(20);

    /** It gives up when the node stops leading, not when a large folder takes its time. */
    private static final Duration PATIENCE = Duration.ofHours(1);

    private final Startup launch;
    private final DriverConnection link;
    private final ClusterMembers nodes;
    private final IndexService service;
    private final EpochNanoClock wallClock;
    private final Thread thread = new Thread(this::run, "levelwire-herald");
    private volatile boolean running = true;

    LeaderAgent(
            Startup launch,
            DriverConnection link,
            ClusterMembers nodes,
            IndexService service,
            EpochNanoClock wallClock) {
        this.launch = launch;
        this.link = link;
        this.nodes = nodes;
        this.service = service;
        this.wallClock = wallClock;
        thread.start();
    }

    @Override
    public void close() {
        running = false;
        while (thread.isAlive()) {
            LockSupport.parkNanos(REST_NS);
        }
    }

    private void run() {
        for (; running && !link.isLost(); LockSupport.parkNanos(REST_NS)) {
            if (isLeading()) {
                try (ClusterClient client = new ClusterClient(link, nodes, PATIENCE, this::isLeading)) {
                    lead(client);
                } catch (RuntimeException | Error e) {
                    if (isLeading() && !link.isLost()) {
                        service.failure = e;
                        return;
                    }
                }
            }
        }
    }

    private void lead(ClusterClient client) {
        client.connect();
        if (!service.loaded) {
            MessageFrames folder = new MessageFrames();
            JournalRecorder inputs = (kind, buffer, offset, length) -> {
                if (kind != EntryKind.OUTPUT) {
                    folder.add(buffer, offset, length);
                }
            };
            // Points go out whole: each slice would cost a round of consensus.
            launch.load(new Sequencer(inputs, (buffer, offset, length) -> {}, Engine::new), wallClock.nanoTime(), 0);
            client.sendWhole(EnvelopeKind.FOLDER, folder);
        }
        for (long said = 0; isLeading(); ) {
            long through = service.publishedThrough;
            for (long untilNs = System.nanoTime() + SETTLING_NS;
                    isLeading() && System.nanoTime() < untilNs;
                    LockSupport.parkNanos(REST_NS)) {
                client.poll();
            }
            if (through > said && isLeading()) {
                said = through;
                MessageFrames number = new MessageFrames();
                number.addRaw(
                        new UnsafeBuffer(ByteBuffer.allocate(Long.BYTES)
                                .order(ByteOrder.LITTLE_ENDIAN)
                                .putLong(through)
                                .array()),
                        0,
                        Long.BYTES);
                client.sendWhole(EnvelopeKind.PUBLISHED, number);
            }
        }
    }

    private boolean isLeading() {
        return running && service.leading;
    }
}
