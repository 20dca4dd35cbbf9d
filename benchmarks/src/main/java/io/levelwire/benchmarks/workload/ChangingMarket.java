package io.levelwire.benchmarks.workload;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.equity.action.ActionTerms;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.runtime.Startup;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A market in mid-day whose operator changes it all, beside one index with the same hours that trades throughout. */
public final class ChangingMarket {
    /** Noon, on the day after the first close that follows the base date. */
    public static final long START_NS = WorkloadMessages.OPEN_NS + TimeUnit.HOURS.toNanos(36);

    private static final LocalDate YESTERDAY = WorkloadMessages.BASE_DATE.plusDays(1);
    private static final LocalDate TODAY = YESTERDAY.plusDays(1);
    private static final int INSTRUMENTS = 2_000;
    private static final int CONSTITUENTS = 10;

    private final int indices;
    private final Workload workload;

    /** Creates one of so many indices of 10 constituents. The index that trades throughout has an instrument of its own. */
    public ChangingMarket(int indices) {
        this.indices = indices;
        workload = Workload.generate(INSTRUMENTS, indices, CONSTITUENTS).withIndexOfItsOwn();
    }

    /** Returns the id of the index that trades throughout, and publishes every tick. */
    public String probe() {
        return WorkloadMessages.indexId(indices);
    }

    /** Returns the control inputs that take a new engine to yesterday's closes. */
    public List<Input> setUp() {
        List<Input> inputs = new ArrayList<>(WorkloadMessages.setUp(
                workload,
                new Start(1, TimeSource.WALL).inSlices(Startup.SLICE_LEVELS),
                index -> index == indices,
                index -> WorkloadMessages.HOURS));
        inputs.addAll(
                inputs.size() - 1,
                ClosingPrices.inMessages(
                        YESTERDAY,
                        IntStream.rangeClosed(0, INSTRUMENTS)
                                .mapToObj(i -> new ClosingPrices.Entry(
                                        WorkloadMessages.symbol(i),
                                        WorkloadMessages.dollars(
                                                workload.closesCents().get(i))))
                                .toList()));
        return inputs;
    }

    /** Returns other closes of yesterday, for every instrument but the probe's. */
    public NavigableMap<LocalDate, Map<String, BigDecimal>> correctedCloses() {
        Map<String, BigDecimal> prices = new TreeMap<>();
        for (int i = 0; i < INSTRUMENTS; i++) {
            prices.put(
                    WorkloadMessages.symbol(i),
                    WorkloadMessages.dollars(workload.closesCents().get(i) + 100));
        }
        return new TreeMap<>(Map.of(YESTERDAY, prices));
    }

    /** Returns a composition for each basket from today's close: that of the next. */
    public Stream<Input> newCompositions() {
        return IntStream.range(0, indices)
                .mapToObj(index -> new Composition(
                        WorkloadMessages.indexId(index),
                        TODAY,
                        false,
                        WorkloadMessages.composition("NEXT", workload.baskets().get((index + 1) % indices))
                                .constituents()));
    }

    /** Returns a split that went ex today. */
    public Input lateAction() {
        return new CorporateAction(
                TODAY,
                WorkloadMessages.symbol(workload.baskets().get(0).get(0).instrument()),
                ActionType.SPLIT,
                "",
                "",
                new ActionTerms(
                        null, BigDecimal.ONE, BigDecimal.valueOf(2), null, "", null, null, null, null, "", false));
    }

    /** Writes the trade with a number, and returns its length. Every second one moves the probe. */
    public int trade(TickWriter writer, long number, long timeNs) {
        return WorkloadMessages.tradeOrProbe(workload, writer, number, timeNs);
    }
}
