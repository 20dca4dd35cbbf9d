package io.levelwire.benchmarks.workload;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.runtime.Startup;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * A market that closes and starts its next day within seconds, beside one index that trades throughout. Times are in
 * seconds from {@link #START_NS}.
 */
public final class ClosingMarket {
    /** Noon, on the day after the base date. */
    public static final long START_NS = WorkloadMessages.OPEN_NS + TimeUnit.HOURS.toNanos(12);

    /** When the market closes. Half of its closing prices come a second before, and all but one of the rest just after. */
    public static final int CLOSE_SECOND = 4;

    /** When its next day starts and opens. The indices that lack a price have been cut off a second before. */
    public static final int DAY_START_SECOND = 8;

    private static final int INSTRUMENTS = 10_000;
    private static final int CONSTITUENTS = 100;
    private static final int NOON = TradingHours.SECONDS_PER_DAY / 2;
    private static final TradingHours HOURS = new TradingHours(
            "WEEKDAYS", "UTC", NOON + DAY_START_SECOND, NOON + CLOSE_SECOND, DAY_START_SECOND - CLOSE_SECOND - 1);

    private final int indices;
    private final Workload workload;

    /** Creates one of so many indices of 100 constituents. The index that trades throughout has an instrument of its own. */
    public ClosingMarket(int indices) {
        this.indices = indices;
        workload = Workload.generate(INSTRUMENTS, indices, CONSTITUENTS).withIndexOfItsOwn();
    }

    /** Returns the id of the index that trades throughout, and publishes every tick. */
    public String probe() {
        return WorkloadMessages.indexId(indices);
    }

    /** Returns the id of the market's last index, which also publishes every tick. */
    public String lastIndex() {
        return WorkloadMessages.indexId(indices - 1);
    }

    /** Returns the control inputs that take a new engine to the base date's closes. */
    public List<Input> setUp(TimeSource time) {
        Start start = new Start(1, time).inSlices(Startup.SLICE_LEVELS);
        return WorkloadMessages.setUp(
                workload,
                start,
                index -> index >= indices - 1,
                index -> index == indices ? WorkloadMessages.HOURS : HOURS);
    }

    /** Writes the trade with a number, and returns its length. Every second one moves the probe. */
    public int trade(TickWriter writer, long number, long timeNs) {
        return WorkloadMessages.tradeOrProbe(workload, writer, number, timeNs);
    }

    /** Returns the closing prices that come before the close, or those that come after it. */
    public List<ClosingPrices> closes(boolean early) {
        List<ClosingPrices.Entry> entries = IntStream.range(1, INSTRUMENTS)
                .filter(instrument -> instrument < INSTRUMENTS / 2 == early)
                .mapToObj(instrument -> new ClosingPrices.Entry(
                        WorkloadMessages.symbol(instrument),
                        WorkloadMessages.dollars(workload.closesCents().get(instrument) + 7)))
                .toList();
        LocalDate date = LocalDate.ofEpochDay(TimeUnit.NANOSECONDS.toDays(START_NS));
        return ClosingPrices.inMessages(date, entries);
    }
}
