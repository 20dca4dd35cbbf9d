package io.levelwire.benchmarks.tick;

import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.sequencer.DifferenceException;
import java.util.function.LongToDoubleFunction;

/** The check that a calculator does the same work as the floor, without which their times cannot be compared. */
public final class LevelAgreement {
    /** Well above what the floor drifts in a lap, and well below the effect of one cent on the smallest constituent. */
    private static final double RELATIVE_TOLERANCE = 1e-12;

    /** One unit of a published level's eighth decimal. */
    private static final double PUBLISHED_TOLERANCE = 1e-8;

    /** A lap ends where it began, so its end alone would pass a calculator that does nothing. */
    private static final int TICKS_BETWEEN_CHECKS = 5_000;

    private final Workload workload;
    private final TickCalculator floor;

    LevelAgreement(Workload workload) {
        this.workload = workload;
        floor = new FloorLoop(workload);
    }

    /**
     * Throws unless each index has the bare loop's level after this many ticks, lap after lap.
     *
     * @param levelOfKey gives the level, to eight decimals or more, for an index's key
     */
    public static void checkAfter(Workload workload, long ticks, LongToDoubleFunction levelOfKey) {
        // A lap ends where it began.
        TickCalculator floor = new FloorLoop(workload);
        floor.apply(0, (int) (ticks % workload.lap().size()));
        for (int index = 0; index < workload.baskets().size(); index++) {
            String id = WorkloadMessages.indexId(index);
            double level = levelOfKey.applyAsDouble(Symbols.key(id));
            if (Double.isNaN(level) || Math.abs(level - floor.level(index)) > PUBLISHED_TOLERANCE) {
                throw new DifferenceException("the levels differ: after " + ticks + " ticks " + id + " is " + level
                        + ", and the bare loop has " + floor.level(index));
            }
        }
    }

    /** Runs a calculator through a lap beside the floor, and throws if any of their levels differ on the way. */
    void check(TickCalculator calculator) {
        for (int from = 0; from < workload.lap().size(); from += TICKS_BETWEEN_CHECKS) {
            int to = Math.min(from + TICKS_BETWEEN_CHECKS, workload.lap().size());
            calculator.apply(from, to);
            floor.apply(from, to);
            for (int index = 0; index < workload.baskets().size(); index++) {
                double level = calculator.level(index);
                double expected = floor.level(index);
                if (Double.isNaN(level) || Math.abs(level - expected) > RELATIVE_TOLERANCE * expected) {
                    throw new DifferenceException("the levels differ: after " + to + " ticks "
                            + WorkloadMessages.indexId(index) + " is " + level + ", and the bare loop has " + expected);
                }
            }
        }
    }
}
