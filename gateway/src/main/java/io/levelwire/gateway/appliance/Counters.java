package io.levelwire.gateway.appliance;

import io.aeron.Counter;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.transport.Link;
import java.util.Locale;

/** The appliance's counts, in the media driver's shared memory: reading them costs the core nothing. */
public final class Counters {
    /** Aeron keeps the type ids below 1000 for itself. */
    private static final int TYPE_ID = 7652;

    final Counter inputs;
    final Counter outputs;
    final Counter refusals;
    final Counter dropped;

    Counters(Link link) {
        inputs = link.counter(TYPE_ID, "Levelwire: inputs");
        outputs = link.counter(TYPE_ID, "Levelwire: outputs");
        refusals = link.counter(TYPE_ID, "Levelwire: refused inputs");
        dropped = link.counter(TYPE_ID, "Levelwire: outputs dropped under back pressure");
    }

    public long inputs() {
        return inputs.get();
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
