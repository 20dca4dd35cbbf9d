package io.levelwire.engine.machine;

import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.time.EngineClock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;

/** What a checked load has yet to do, in order, each effect with the input that asked for it. */
final class LoadEffects {
    /** These leave a day in progress as a snapshot would rebuild it, so ticks and snapshots may come after any of them. */
    private static final Set<String> DIVISIBLE = Set.of(
            "calendars", "time zones", "listings", "compositions", "actions", "disruptions", "closes", "indices");

    private record Effect(int item, boolean divisible, Runnable action) {}

    private final Deque<Effect> effects = new ArrayDeque<>();
    private long limitNs = EngineClock.NEVER;

    /** Adds an effect of an input, or for -1 of the whole load. */
    void add(int item, String what, Runnable action) {
        effects.add(new Effect(item < 0 ? Integer.MAX_VALUE : item, DIVISIBLE.contains(what), action));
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
    boolean applyUpTo(long item) {
        boolean divisible = true;
        while (!effects.isEmpty() && effects.element().item() < item) {
            Effect effect = effects.remove();
            divisible &= effect.divisible();
            try {
                effect.action().run();
            } catch (RefusalException halfDone) {
                throw new IllegalStateException("a checked load was refused: " + halfDone.text(), halfDone);
            }
        }
        return divisible;
    }

    /** Forgets those of the inputs before one, which were applied before a snapshot. */
    void dropUpTo(int item) {
        effects.removeIf(effect -> effect.item() < item);
    }
}
