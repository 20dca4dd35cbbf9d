package io.levelwire.engine.machine;

import io.levelwire.engine.calendar.CalendarRegistry;
import io.levelwire.engine.calendar.HoursRule;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.output.NameList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.agrona.ExpandableArrayBuffer;

/**
 * Gives indices that the first release defined the {@link HoursRule} that a load's definitions have. Indices with the same
 * hours go through their days together, so they take a rule only if the load gives them all the same one.
 */
final class HoursAdoption {
    private static final int INDICES_NAMED = 15;

    private final CalendarRegistry calendars;
    private final IndexRegistry indices;
    private final Map<TradingHours, Map<Long, HoursRule>> offered = new LinkedHashMap<>();

    HoursAdoption(CalendarRegistry calendars, IndexRegistry indices) {
        this.calendars = calendars;
        this.indices = indices;
    }

    /** Notes a definition if it is a known index's own with a rule added, and tells whether it is. */
    boolean offer(Index known, IndexDefinition given) {
        TradingHours hours = known.terms().hours();
        HoursRule rule = given.terms().hours().rule();
        if (hours.rule() != null
                || rule == null
                || !known.terms().withHours(hours.withRule(rule)).equals(given.terms())
                || !differOnlyInTerms(known.definition(), given)) {
            return false;
        }
        if (known.dueDay() == null) {
            return true;
        }
        HoursRule adopted = calendars.adoptedRule(hours);
        if (adopted == null) {
            offered.computeIfAbsent(hours, key -> new HashMap<>()).put(known.key(), rule);
        }
        return adopted == null || adopted.equals(rule);
    }

    /** Passes on each adoption as an effect, and a warning for the indices that cannot have theirs. */
    void plan(Consumer<Runnable> effects, Consumer<String> warnings) {
        NameList left = new NameList(INDICES_NAMED);
        offered.forEach((hours, rules) -> {
            Set<HoursRule> distinct = new HashSet<>(rules.values());
            if (distinct.size() == 1 && indices.sharing(hours).count() == rules.size()) {
                HoursRule rule = distinct.iterator().next();
                effects.accept(() -> {
                    calendars.adopt(hours, rule, indices.begunDay(hours));
                    indices.refreshHours(hours.calendar());
                });
            } else {
                indices.sharing(hours).forEach(index -> left.add(index.terms().id()));
            }
        });
        if (left.count() > 0) {
            warnings.accept(
                    "the hours of " + left + " stay as the first release had them: indices that share hours must"
                            + " all be loaded, with the same short_days, half_day_extension and regular_hours; or start a new journal");
        }
    }

    /** Every type of definition nests its terms whole, so the rest is equal if the terms account for each byte that differs. */
    private static boolean differOnlyInTerms(IndexDefinition one, IndexDefinition other) {
        byte[] first = bytes(one);
        byte[] second = bytes(other);
        return first.length == second.length
                && differences(first, second)
                        == differences(one.terms().toBytes(), other.terms().toBytes());
    }

    private static long differences(byte[] first, byte[] second) {
        return IntStream.range(0, first.length)
                .filter(i -> first[i] != second[i])
                .count();
    }

    private static byte[] bytes(IndexDefinition definition) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        int length = definition.encode(buffer);
        return Arrays.copyOf(buffer.byteArray(), length);
    }
}
