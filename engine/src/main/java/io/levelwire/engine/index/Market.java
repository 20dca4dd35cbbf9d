package io.levelwire.engine.index;

import io.levelwire.engine.calendar.Calendars;
import io.levelwire.engine.live.Tape;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.engine.output.Outputs;
import io.levelwire.engine.price.Instruments;
import io.levelwire.engine.time.Clock;

/** Everything that indices share: time, reference data, prices, and the way out. */
public record Market(Clock clock, Calendars calendars, Instruments instruments, Tape tape, Outputs outputs) {
    /** Creates a market that knows nothing yet. */
    public static Market create(OutputSink sink) {
        Clock clock = new Clock();
        return new Market(clock, new Calendars(), new Instruments(), new Tape(), new Outputs(clock, sink));
    }
}
