package io.levelwire.engine.index;

import io.levelwire.engine.calendar.CalendarRegistry;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.pricing.TickRouter;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.time.EngineClock;

/**
 * Everything that indices share: time, reference data, prices, and the output writer.
 *
 * @param closesOnly whether equity indices go without a live level
 */
public record EngineContext(
        EngineClock clock,
        CalendarRegistry calendars,
        InstrumentRegistry instruments,
        TickRouter tickRouter,
        OutputWriter outputs,
        boolean closesOnly) {
    /** Creates an empty context. */
    public static EngineContext create(OutputSink sink) {
        return create(sink, false);
    }

    public static EngineContext create(OutputSink sink, boolean closesOnly) {
        EngineClock clock = new EngineClock();
        OutputWriter outputs = new OutputWriter(clock, sink);
        return new EngineContext(
                clock,
                new CalendarRegistry(),
                new InstrumentRegistry(outputs::version),
                new TickRouter(),
                outputs,
                closesOnly);
    }
}
