package io.levelwire.engine.machine;

import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.time.EngineClock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What a checked load has yet to do, in order, each effect with the input that asked for it. */
final class LoadEffects {
    /** What the answer calls new indices. */
    static final String INDICES = "indices";

    /** These leave a day in progress as a snapshot would rebuild it, so ticks and snapshots may come after any of them. */
    private static final Set<String> DIVISIBLE =
            Set.of("calendars", "time zones", "listings", "compositions", "actions", "disruptions", "closes", INDICES);

    private record Effect(int item, String what, Runnable action) {}

    private final Deque<Effect> effects = new ArrayDeque<>();
    private final Map<String, Integer> counts = new LinkedHashMap<>();
    private long limitNs = EngineClock.NEVER;

    /** The input that is being checked, from 0; or -1. */
    int item = -1;

    /** Adds an effect of the input that is being checked, under the name by which the answer counts it. */
    void add(String what, Runnable action) {
        counts.merge(what, 1, Integer::sum);
        effects.add(new Effect(item, what, action));
    }

    int count(String what) {
        return counts.getOrDefault(what, 0);
    }

    /** Returns how many there are of each name. */
    String summary() {
        return counts.entrySet().stream()
                .map(count -> count.getKey() + ": " + count.getValue())
                .collect(Collectors.joining(", "));
    }

    /** Moves the new indices behind all else, as though a second pass over so many inputs had asked for them. */
    void postponeIndices(int inputs) {
        List<Effect> postponed =
                effects.stream().filter(effect -> effect.what().equals(INDICES)).toList();
        effects.removeIf(effect -> effect.what().equals(INDICES));
        postponed.forEach(effect -> effects.add(new Effect(inputs + effect.item(), INDICES, effect.action())));
    }

    /** Notes a time from which a check no longer holds. */
    void applyBefore(long timeNs) {
        limitNs = Math.min(limitNs, timeNs);
    }

    /** Returns the earliest of those times. */
    long limitNs() {
        return limitNs;
    }

    void applyAll() {
        applyUpTo(Long.MAX_VALUE);
    }

    /** Applies those of the inputs before one, and tells whether the load may pause after them. */
    boolean applyUpTo(long end) {
        boolean divisible = true;
        while (!effects.isEmpty() && effects.element().item() < end) {
            Effect effect = effects.remove();
            divisible &= DIVISIBLE.contains(effect.what());
            try {
                effect.action().run();
            } catch (RefusalException halfDone) {
                throw new IllegalStateException("a checked load was refused: " + halfDone.text(), halfDone);
            }
        }
        return divisible;
    }

    /** Forgets those of the inputs before one, which were applied before a snapshot. */
    void dropUpTo(int end) {
        effects.removeIf(effect -> effect.item() < end);
    }
}
