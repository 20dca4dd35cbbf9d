package io.levelwire.gateway.runtime.retransmission;

import io.aeron.Publication;
import io.aeron.Subscription;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.SafeText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * The thread that serves subscribers away from the core: it answers their requests for missed outputs one at a time,
 * within a limit on its rate, and runs the {@link StallMonitor}s. It shares only counters and the journal's files with the core thread.
 */
public final class RetransmissionService implements AutoCloseable {
    /** In place of the latest output's number, while the appliance is starting or is a cluster's follower. */
    public static final long NOT_PUBLISHING = -1;

    /** The most that all answers together may take. */
    public static final long BYTES_PER_SECOND = 32L << 20;

    private static final long BUSY_PARK_NS = TimeUnit.MICROSECONDS.toNanos(500);
    private static final long IDLE_PARK_NS = TimeUnit.MILLISECONDS.toNanos(10);

    /** After this long without a request, no subscriber is taken to be recovering. */
    private static final long QUIET_NS = TimeUnit.MILLISECONDS.toNanos(200);

    /** How long a stop waits for subscribers that are still recovering. */
    private static final long LINGER_NS = TimeUnit.SECONDS.toNanos(3);

    private static final long FAILURE_PARK_NS = TimeUnit.SECONDS.toNanos(1);

    private final DriverConnection connection;
    private final LongSupplier latestOutput;
    private final LongSupplier dutyCycle;
    private final Consumer<String> log;
    private final Subscription requests;
    private final AnswerPublisher answers;
    private final RequestQueue queue;
    private final JournalRetransmitter retransmitter;
    private final List<StallMonitor> monitors = new ArrayList<>();
    private final ServiceThread thread;

    private long nextAnswerNs = System.nanoTime();
    private long quietFromNs = nextAnswerNs;

    /**
     * Starts the thread.
     *
     * @param latestOutput the number of the latest output in the journal, or {@link #NOT_PUBLISHING}
     * @param dutyCycle a number that the core keeps changing, at moments when all that it has published is in the journal
     * @param onStart runs first on the new thread
     */
    public RetransmissionService(
            DriverConnection connection,
            Path journal,
            int partition,
            LongSupplier latestOutput,
            LongSupplier dutyCycle,
            Runnable onStart,
            Consumer<String> log) {
        this.connection = connection;
        this.latestOutput = latestOutput;
        this.dutyCycle = dutyCycle;
        this.log = log;
        answers = new AnswerPublisher(connection, partition);
        requests = connection.subscribeToRequests();
        queue = new RequestQueue(partition, answers, dutyCycle);
        retransmitter = new JournalRetransmitter(journal, answers, log);
        thread = new ServiceThread("levelwire-retransmission", onStart, this::run);
        thread.start();
    }

    @Override
    public void close() {
        thread.close();
    }

    private void run() {
        try (retransmitter) {
            while (thread.isRunning() && !connection.isLost()) {
                serve();
            }
            long endNs = System.nanoTime() + LINGER_NS;
            while (System.nanoTime() - endNs < 0 && System.nanoTime() - quietFromNs < 0 && !connection.isLost()) {
                serve();
            }
        }
    }

    private void serve() {
        try {
            long nowNs = System.nanoTime();
            boolean discarding = monitorStalls(nowNs);
            boolean answering = answer(nowNs);
            LockSupport.parkNanos(discarding || answering ? BUSY_PARK_NS : IDLE_PARK_NS);
        } catch (RuntimeException e) {
            // The levels go on without this service, so its failure must not end the appliance.
            if (!connection.isLost()) {
                log.accept("retransmission: " + SafeText.of(e.toString()));
                LockSupport.parkNanos(FAILURE_PARK_NS);
            }
        }
    }

    private boolean monitorStalls(long nowNs) {
        List<Publication> outputs = connection.liveOutputs();
        while (monitors.size() < outputs.size()) {
            monitors.add(new StallMonitor(connection, outputs.get(monitors.size())));
        }
        boolean busy = false;
        for (int i = 0; i < monitors.size(); i++) {
            busy |= monitors.get(i).poll(nowNs);
        }
        return busy;
    }

    private boolean answer(long nowNs) {
        connection.check();
        answers.latest(latestOutput.getAsLong());
        queue.poll(requests, latestOutput.getAsLong() != NOT_PUBLISHING, nowNs);
        long endedCycle = dutyCycle.getAsLong();
        long latest = latestOutput.getAsLong();
        answers.latest(latest);
        RequestQueue.Request request = nowNs - nextAnswerNs < 0 ? null : queue.next(endedCycle, latest);
        if (request != null && latest != NOT_PUBLISHING) {
            long bytes = retransmitter.answer(request, latest);
            nextAnswerNs = nowNs + bytes * TimeUnit.SECONDS.toNanos(1) / BYTES_PER_SECOND;
            quietFromNs = System.nanoTime() + QUIET_NS;
        }
        boolean busy = nowNs - quietFromNs < 0;
        if (!busy) {
            retransmitter.close();
        }
        return busy;
    }
}
