package io.levelwire.gateway.tool.console;

import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.CounterValues;
import io.levelwire.gateway.aeron.NodeCondition;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** An appliance's liveness, from its counters in shared memory. Reading them costs its core nothing. */
public record HealthReport(ChannelConfig channels, Partition partition) {
    private static final long SILENCE_MS = 3_000;
    private static final long RECHECK_NS = TimeUnit.MILLISECONDS.toNanos(100);

    /** The counters at one moment, and whether the core thread was running. */
    record Sample(CounterValues readings, boolean isAlive) {
        static final Sample NONE = new Sample(new CounterValues(Map.of()), false);

        /** Returns the status for {@code /health}. */
        String status() {
            return isAlive ? NodeCondition.of(readings).word() : "stalled";
        }

        /** Returns the seconds since the latest market data, if there has been any. */
        @Nullable
        Double feedAge() {
            long feedMs = readings.get(CounterDescriptor.MARKET_DATA_TIME_MS);
            long nowMs = isAlive ? readings.get(CounterDescriptor.DUTY_CYCLE_TIME_MS) : System.currentTimeMillis();
            return feedMs == 0 ? null : Math.max(0, nowMs - feedMs) / 1e3;
        }
    }

    Sample take() {
        CounterValues first = read();
        if (Math.abs(System.currentTimeMillis() - first.get(CounterDescriptor.DUTY_CYCLE_TIME_MS)) < SILENCE_MS) {
            return new Sample(first, true);
        }
        // The machine's clock may have been stepped, which the appliance's does not follow.
        LockSupport.parkNanos(RECHECK_NS);
        CounterValues second = read();
        return new Sample(
                second,
                second.get(CounterDescriptor.DUTY_CYCLE_TIME_MS) > first.get(CounterDescriptor.DUTY_CYCLE_TIME_MS));
    }

    private CounterValues read() {
        return CounterValues.read(channels).getOrDefault(partition, Sample.NONE.readings());
    }
}
