package io.levelwire.engine.control;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;

/** Work as a sequence of small steps, which can be done at once or in slices. A step may add further ones. */
final class StepQueue {
    private record Loop(IntSupplier count, IntUnaryOperator step) {}

    private final Deque<Loop> loops = new ArrayDeque<>();

    // Those of the first loop. Its count is -1 until it is reached.
    private int count = -1;
    private int next;

    private long done;

    /** Adds a step that is given each number below a count, and returns its work. The count is asked when its turn comes. */
    void repeat(IntSupplier times, IntUnaryOperator step) {
        loops.add(new Loop(times, step));
    }

    /** Adds a step for each item that a list has when its turn comes. */
    <T> void forEach(List<T> items, ToIntFunction<T> step) {
        repeat(items::size, number -> step.applyAsInt(items.get(number)));
    }

    void once(Runnable step) {
        repeat(() -> 1, number -> {
            step.run();
            return 1;
        });
    }

    /** Returns how many steps are behind it. */
    long done() {
        return done;
    }

    /** Does steps until their work reaches a budget, and tells whether none is left. */
    boolean run(long budget) {
        for (long left = budget; left > 0 && hasNext(); done++) {
            left -= loops.element().step().applyAsInt(next++);
        }
        return !hasNext();
    }

    /** Goes on until so many steps are behind it, and does them again or passes over them. */
    void moveTo(long steps, boolean redo) {
        for (; done < steps && hasNext(); done++, next++) {
            if (redo) {
                int unused = loops.element().step().applyAsInt(next);
            }
        }
    }

    private boolean hasNext() {
        while (!loops.isEmpty()) {
            count = count < 0 ? loops.element().count().getAsInt() : count;
            if (next < count) {
                return true;
            }
            loops.remove();
            count = -1;
            next = 0;
        }
        return false;
    }
}
