package io.levelwire.gateway.tool.incident;

import io.aeron.ExclusivePublication;
import io.levelwire.codecs.sbe.LevelsDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.runtime.RefreshPublisher;
import io.levelwire.gateway.sequencer.Replay;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.IdleStrategy;

/** A replay between two bounds, which can publish its outputs again at any speed. */
public final class BoundedReplay {
    /** A stretch without a level that is longer than this, such as a night, is not waited out. */
    private static final long MAX_IDLE_NS = TimeUnit.MINUTES.toNanos(1);

    private static final long STEP_NS = TimeUnit.MILLISECONDS.toNanos(5);

    private final Replay replay;
    private final Engine engine;
    private final InclusiveRange times;
    private final long lastInput;
    private boolean finished;

    /** Prepares to run a replay until a time or an input, whichever comes first. */
    public BoundedReplay(Replay replay, InclusiveRange times, long lastInput) {
        this.replay = replay;
        this.times = times;
        this.lastInput = lastInput;
        engine = replay.engine();
        if (times.last() != Long.MAX_VALUE) {
            engine.inspector().afterPublished(times.last(), () -> finished = true);
        }
    }

    /** Compares the outputs with the journal, and publishes nothing. */
    public void run() {
        run(() -> true);
    }

    /**
     * Publishes the outputs from the first time on, once there is a subscriber.
     *
     * @param speed a multiple of real time; infinite for as fast as the subscribers go
     * @param keepRunning polled; false stops the replay
     */
    public void publish(DriverConnection connection, double speed, Duration timeout, BooleanSupplier keepRunning) {
        Republisher republisher = new Republisher(connection, speed, timeout, keepRunning);
        replay.listen(republisher);
        if (times.first() != Long.MIN_VALUE) {
            engine.inspector().after(times.first() - 1, republisher::begin);
        }
        if (times.last() != Long.MAX_VALUE) {
            engine.inspector().afterPublished(times.last(), republisher::end);
        }
        run(republisher::betweenInputs);
        republisher.end();
    }

    private void run(BooleanSupplier keepRunning) {
        while (!finished && engine.inputCount() < lastInput && keepRunning.getAsBoolean() && replay.next()) {
            replay.apply();
        }
    }

    /** Publishes the replayed outputs. Unlike an appliance, it waits for slow subscribers. */
    private final class Republisher implements OutputSink {
        private final DriverConnection connection;
        private final double speed;
        private final Duration timeout;
        private final BooleanSupplier keepRunning;
        private final ExclusivePublication levels;
        private final RefreshPublisher refresher;
        private final MessageHeaderDecoder header = new MessageHeaderDecoder();
        private final IdleStrategy idle = IdleMode.BACKOFF.strategy();

        private boolean begun;
        private boolean pacing;
        private long levelNs;
        private long originNs;
        private long originWallNs;

        Republisher(DriverConnection connection, double speed, Duration timeout, BooleanSupplier keepRunning) {
            this.connection = connection;
            this.speed = speed;
            this.timeout = timeout;
            this.keepRunning = keepRunning;
            levels = connection.publishOutputs(Streams.LEVELS);
            refresher =
                    new RefreshPublisher(engine.directory(), this::send, connection.publishOutputs(Streams.REFRESH));
        }

        /** Waits for a subscriber, and gives it a second to read the directory. */
        void begin() {
            // Discards the levels that the engine has buffered from before the start.
            engine.directory().heartbeat((buffer, offset, length) -> {}, false);
            long deadlineNs = System.nanoTime() + timeout.toNanos();
            while (!levels.isConnected() && keepRunning.getAsBoolean()) {
                if (System.nanoTime() > deadlineNs) {
                    throw new EnvironmentException(
                            "nobody has subscribed on " + levels.channel(),
                            "start `levelwire watch`, or give a longer --wait");
                }
                waitUntil(System.nanoTime() + STEP_NS);
            }
            waitUntil(System.nanoTime() + TimeUnit.SECONDS.toNanos(1));
            begun = true;
        }

        boolean betweenInputs() {
            if (!begun && times.first() == Long.MIN_VALUE) {
                begin();
            }
            if (begun) {
                refresher.poll(System.nanoTime());
            }
            return keepRunning.getAsBoolean();
        }

        void end() {
            if (begun) {
                engine.directory().heartbeat(this::send, true);
            }
            begun = false;
            for (long deadlineNs = System.nanoTime() + timeout.toNanos();
                    levels.isConnected() && !connection.isDrained(levels) && System.nanoTime() < deadlineNs; ) {
                idle.idle();
            }
        }

        @Override
        public void onOutput(DirectBuffer buffer, int offset, int length) {
            if (!begun) {
                return;
            }
            send(buffer, offset, length);
            if (Double.isFinite(speed) && header.wrap(buffer, offset).templateId() == LevelsDecoder.TEMPLATE_ID) {
                levelNs = engine.timeNs();
                if (!pacing) {
                    pacing = true;
                    originNs = levelNs;
                    originWallNs = System.nanoTime();
                    engine.inspector().after(levelNs, this::pace);
                }
            }
        }

        /** Holds the engine's time back to the wall's. Between two instants the engine is at rest, and can be asked for heartbeats. */
        private void pace() {
            long nextNs = engine.timeNs() + (long) Math.min(STEP_NS * speed, (double) MAX_IDLE_NS);
            pacing = !finished
                    && engine.timeNs() - levelNs < MAX_IDLE_NS * Math.max(1, speed)
                    && keepRunning.getAsBoolean();
            if (pacing) {
                waitUntil(originWallNs + (long) ((nextNs - originNs) / speed));
                engine.inspector().after(nextNs, this::pace);
            }
        }

        private void waitUntil(long wallNs) {
            while (System.nanoTime() - wallNs < 0 && keepRunning.getAsBoolean()) {
                connection.check();
                idle.idle(refresher.poll(System.nanoTime()));
            }
        }

        private void send(DirectBuffer buffer, int offset, int length) {
            idle.reset();
            while (levels.offer(buffer, offset, length) < 0 && levels.isConnected() && keepRunning.getAsBoolean()) {
                connection.check();
                idle.idle();
            }
        }
    }
}
