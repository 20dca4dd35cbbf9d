package io.levelwire.engine.rig;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.StandardCalendars;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import java.time.ZoneId;
import org.agrona.concurrent.UnsafeBuffer;

/** A real engine, driven through its SBE messages alone. It starts with the WEEKDAYS calendar and UTC. */
public final class Rig {
    private final Published published = new Published();
    private final OutputSink sink;
    private Engine engine;
    private long stampNs;

    /** Starts a run in feed time. */
    public Rig() {
        this(new Start(1, TimeSource.FEED));
    }

    public Rig(Start start) {
        sink = published;
        engine = new Engine(sink);
        begin(start);
    }

    /** Starts a run in feed time whose outputs go to a sink instead of {@link #published()}. */
    public Rig(OutputSink sink) {
        this.sink = sink;
        engine = new Engine(sink);
        begin(new Start(1, TimeSource.FEED));
    }

    /**
     * Returns a rig at 09:00 on 3 January 2024, the day after its indices' base date. The default basket is 10 A at 50
     * and 20 B at 25, so that a base level of 1000 has a divisor of 1.
     */
    public static Rig opened(Input... inputs) {
        return new Rig()
                .send(CompositionBuilder.basket("A=10 B=20"))
                .send(inputs)
                .closes(TermsBuilder.BASE_DATE, "A=50 B=25")
                .until("2024-01-03T09:00");
    }

    public Engine engine() {
        return engine;
    }

    /** Goes on with an engine that is restored from this one's snapshot. */
    public Rig restart() {
        engine = Engine.restore(engine.snapshot(), sink);
        return this;
    }

    public Published published() {
        return published;
    }

    /** Returns an index's present unrounded level. */
    public double level(String id) {
        return engine.level(Symbols.key(id));
    }

    /** Sends inputs as the appliance does. */
    public Rig send(Input... inputs) {
        for (Input input : inputs) {
            control(Wire.bytes(input));
        }
        return this;
    }

    public Rig control(byte[] message) {
        engine.onControl(new UnsafeBuffer(message), 0, message.length);
        return this;
    }

    public Rig market(byte[] message) {
        engine.onMarketData(new UnsafeBuffer(message), 0, message.length);
        return this;
    }

    /** Stamps the ticks that follow with a UTC time. This sends nothing. */
    public Rig at(String utc) {
        stampNs = Notation.timeNs(utc);
        return this;
    }

    /** Moves the engine's clock to a UTC time, and stamps the ticks that follow with it. */
    public Rig until(String utc) {
        return at(utc).control(Wire.clock(stampNs, false));
    }

    public Rig trade(String symbol, String price) {
        return market(Wire.trade(stampNs, symbol, price));
    }

    /** Sends a quote, with its sides as {@link Notation#scaled} reads them. */
    public Rig quote(String symbol, String bid, String ask) {
        return market(Wire.quote(stampNs, symbol, bid, ask));
    }

    public Rig fx(String pair, String last, String bid, String ask) {
        return market(Wire.fx(stampNs, pair, last, bid, ask));
    }

    /** Sends closes such as {@code A=50 USD/BRL=5} on the market data channel. */
    public Rig closes(String date, String prices) {
        return market(Wire.bytes(Notation.closes(date, prices)));
    }

    private void begin(Start start) {
        send(start, StandardCalendars.named("WEEKDAYS").orElseThrow(), ZoneOffsets.of(ZoneId.of("UTC")));
    }
}
