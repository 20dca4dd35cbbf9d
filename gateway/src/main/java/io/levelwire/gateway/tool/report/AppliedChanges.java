package io.levelwire.gateway.tool.report;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.MaintenanceListener;
import io.levelwire.engine.equity.action.ActionTerms;
import io.levelwire.engine.equity.action.CorporateAction;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The latest rebalances and corporate actions that an equity index applied, and a count of all. Memory does not grow with them. */
final class AppliedChanges implements MaintenanceListener {
    private static final int MAX_DAYS = 100;
    private static final int MAX_ENTRIES = 4;

    /** What took effect on one day, in the order applied. */
    static final class AppliedDay {
        final LocalDate date;
        final List<String> entries = new ArrayList<>();
        int others;

        private AppliedDay(LocalDate date) {
            this.date = date;
        }
    }

    private final boolean countsDividends;
    private final Deque<AppliedDay> latest = new ArrayDeque<>();
    private final Map<String, Integer> counts = new TreeMap<>();
    private int days;

    /** The engine may close later days than those that the page reports. */
    private LocalDate reportedThrough = LocalDate.MIN;

    AppliedChanges(boolean countsDividends) {
        this.countsDividends = countsDividends;
    }

    void onClose(LocalDate date) {
        reportedThrough = date;
    }

    @Override
    public void onRebalance(LocalDate closeDay, LocalDate nextDay, LocalDate compositionDate, int step, int steps) {
        if (closeDay.isAfter(reportedThrough)) {
            return;
        }
        if (step == 1) {
            counts.merge("new composition", 1, Integer::sum);
        }
        add(nextDay, "composition of " + compositionDate + (steps == 1 ? "" : " (step " + step + " of " + steps + ")"));
    }

    @Override
    public void onAction(LocalDate closeDay, LocalDate nextDay, CorporateAction action) {
        if (closeDay.isAfter(reportedThrough)) {
            return;
        }
        if (action.type() != ActionType.DIVIDEND) {
            String kind = DivisorChanges.kindOf(action.type());
            counts.merge(kind, 1, Integer::sum);
            ActionTerms terms = action.terms();
            String ratio = terms.held() == null || terms.received() == null
                    ? ""
                    : " (" + terms.received().toPlainString() + " for "
                            + terms.held().toPlainString() + ")";
            add(nextDay, kind + " of " + action.symbol() + ratio);
        } else if (countsDividends) {
            // A large basket has one nearly every day, which would leave no room for the rest.
            counts.merge("ordinary dividend", 1, Integer::sum);
        }
    }

    /** Returns the newest first. */
    List<AppliedDay> latest() {
        return List.copyOf(latest);
    }

    int days() {
        return days;
    }

    Map<String, Integer> counts() {
        return counts;
    }

    private void add(LocalDate date, String entry) {
        if (latest.isEmpty() || !latest.getFirst().date.equals(date)) {
            days++;
            latest.addFirst(new AppliedDay(date));
            if (latest.size() > MAX_DAYS) {
                latest.removeLast();
            }
        }
        AppliedDay day = latest.getFirst();
        if (day.entries.size() < MAX_ENTRIES) {
            day.entries.add(entry);
        } else {
            day.others++;
        }
    }
}
