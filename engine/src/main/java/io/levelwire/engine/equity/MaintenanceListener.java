package io.levelwire.engine.equity;

import io.levelwire.engine.equity.action.CorporateAction;
import java.time.LocalDate;

/** Observes what an equity index applies after a close, whether or not the divisor changes. It must change nothing. */
public interface MaintenanceListener {
    /** A rebalance to the composition of a date has taken a step, counted from 1. */
    void onRebalance(LocalDate closeDay, LocalDate nextDay, LocalDate compositionDate, int step, int steps);

    /** An action that concerns the index has been applied by its rules. */
    void onAction(LocalDate closeDay, LocalDate nextDay, CorporateAction action);
}
