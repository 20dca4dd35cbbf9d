package io.levelwire.engine.explain;

import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An equity index's latest divisor changes, kept only to explain its level without the earlier journal. */
public final class DivisorHistory {
    private static final int CHANGES_KEPT = 3;
    private static final int CAUSES_NAMED = 4;

    private List<LevelTerms.DivisorChange> changes = List.of();
    private Map<String, BigDecimal> events = Map.of();

    public List<LevelTerms.DivisorChange> changes() {
        return changes;
    }

    public Map<String, BigDecimal> events() {
        return events;
    }

    public void startNight() {
        events = Map.of();
    }

    public void addEvents(Map<String, BigDecimal> more) {
        if (!more.isEmpty()) {
            Map<String, BigDecimal> all = new TreeMap<>(events);
            more.forEach((name, points) -> all.merge(name, points, DecimalMath::plus));
            events = all;
        }
    }

    public void addChange(LocalDate date, BigDecimal before, BigDecimal after, List<DivisorCause> causes) {
        List<DivisorCause> largestFirst = new ArrayList<>(causes);
        largestFirst.sort(
                (a, b) -> b.valueChange().abs().compareTo(a.valueChange().abs()));
        StringBuilder text = new StringBuilder();
        for (DivisorCause cause : largestFirst.subList(0, Math.min(causes.size(), CAUSES_NAMED))) {
            text.append(text.isEmpty() ? "" : ", ")
                    .append(DivisorCause.name(cause.type(), cause.symbol()))
                    .append(" (input ")
                    .append(cause.input())
                    .append(')');
        }
        if (causes.size() > CAUSES_NAMED) {
            text.append(" and ").append(causes.size() - CAUSES_NAMED).append(" more");
        }
        add(new LevelTerms.DivisorChange(date, before, after, text.toString()));
    }

    public void addCorrection(@Nullable LocalDate date, BigDecimal before, BigDecimal after, long input) {
        if (date != null && before.compareTo(after) != 0) {
            add(new LevelTerms.DivisorChange(date, before, after, "correction (input " + input + ")"));
        }
    }

    private void add(LevelTerms.DivisorChange change) {
        List<LevelTerms.DivisorChange> latest =
                new ArrayList<>(changes.subList(changes.size() / CHANGES_KEPT, changes.size()));
        // The series of a family name the same causes.
        latest.add(new LevelTerms.DivisorChange(
                change.date(), change.before(), change.after(), change.causes().intern()));
        changes = List.copyOf(latest);
    }

    public void save(StateWriter out) {
        out.decimals(events)
                .each(
                        changes,
                        change -> out.date(change.date())
                                .decimal(change.before())
                                .decimal(change.after())
                                .text(change.causes()));
    }

    public void restore(StateReader in) {
        changes = List.of();
        events = Map.of();
        addEvents(in.decimals());
        in.each(() -> add(new LevelTerms.DivisorChange(in.date(), in.decimal(), in.decimal(), in.text())));
    }
}
