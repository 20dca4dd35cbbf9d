package io.levelwire.gateway.appliance;

import io.aeron.Counter;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.transport.Gauge;
import io.levelwire.gateway.transport.Link;
import java.util.Locale;

/** The core thread's end of the {@link Gauge}s. */
public final class Counters {
    final Counter pulse;
    final Counter inputs;
    final Counter marketMessages;
    final Counter outputs;
    final Counter refusals;
    final Counter alarms;
    final Counter dropped;

    Counters(Link link) {
        pulse = link.add(Gauge.PULSE);
        inputs = link.add(Gauge.INPUTS);
        marketMessages = link.add(Gauge.MARKET_MESSAGES);
        outputs = link.add(Gauge.OUTPUTS);
        refusals = link.add(Gauge.REFUSALS);
        alarms = link.add(Gauge.ALARMS);
        dropped = link.add(Gauge.DROPPED);
    }

    public long inputs() {
        return inputs.get();
    }

    public long marketMessages() {
        return marketMessages.get();
    }

    public long refusals() {
        return refusals.get();
    }

    /** Returns the counts as a clause. */
    public String summary() {
        return String.format(
                Locale.ROOT,
                "%,d inputs (%,d refused), %,d outputs (%,d dropped)",
                inputs.get(),
                refusals.get(),
                outputs.get(),
                dropped.get());
    }

    void update(Engine engine) {
        inputs.setRelease(engine.inputCount());
        outputs.setRelease(engine.outputCount());
        refusals.setRelease(engine.refusalCount());
    }
}
