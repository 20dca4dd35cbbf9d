package io.levelwire.gateway.transport;

import org.agrona.concurrent.status.CountersReader;

/** The appliance's counters in the media driver's shared memory, where reading them costs the core nothing. */
public enum Gauge {
    /** The wall time, in milliseconds, of the core's latest duty cycle. */
    PULSE("pulse"),
    INPUTS("inputs"),
    MARKET_MESSAGES("market data messages"),
    OUTPUTS("outputs"),
    REFUSALS("refused inputs"),
    ALARMS("alarms"),
    DROPPED("outputs dropped under back pressure");

    /** Aeron keeps the type ids below 1000 for itself. */
    static final int TYPE_ID = 7652;

    private final String name;

    Gauge(String name) {
        this.name = name;
    }

    /** Several appliances can share a driver, each on its own channels. */
    String label(Wiring wiring) {
        String label = "Levelwire " + name + " on " + Wiring.address(wiring.levelsChannel());
        return label.substring(0, Math.min(label.length(), CountersReader.MAX_LABEL_LENGTH));
    }
}
