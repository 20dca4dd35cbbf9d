package io.levelwire.gateway.runtime;

import java.util.BitSet;
import net.openhft.affinity.Affinity;

/** Pins the calling thread to a CPU. */
public final class CpuPinning {
    /** The highest-numbered CPU that the process may use: interrupts tend to land on the lowest. */
    public static final int LAST_CPU = -1;

    /** Leaves the thread to the scheduler. */
    public static final int NO_CPU = -2;

    /** The highest CPU number that an affinity mask holds. */
    public static final int MAX_CPU = 1023;

    private CpuPinning() {}

    /** Tries to pin, and describes the affinity that the kernel granted: the library only warns when it fails. */
    public static String pin(int wanted) {
        return pin(wanted, () -> {});
    }

    /** Does the same, and then runs an action if the thread is pinned. */
    public static String pin(int wanted, Runnable onPinned) {
        if (wanted == NO_CPU) {
            return "not pinned, as the profile asks";
        }
        try {
            BitSet allowed = Affinity.getAffinity();
            int cpu = wanted == LAST_CPU ? allowed.length() - 1 : wanted;
            if (cpu < 0) {
                return "NOT pinned: this system has no CPU affinity";
            }
            String obstacle = trySet(cpu);
            BitSet granted = Affinity.getAffinity();
            if (granted.cardinality() == 1 && granted.get(cpu)) {
                onPinned.run();
                return "pinned to CPU " + cpu;
            }
            return "NOT pinned to CPU " + cpu + obstacle + ": it may run on CPUs " + granted;
        } catch (RuntimeException | LinkageError e) {
            return "NOT pinned: " + e;
        }
    }

    /** Keeps the calling thread off the CPU that {@link #pin} takes, if it may run on another. */
    public static void avoid(int pinned) {
        if (pinned == NO_CPU) {
            return;
        }
        try {
            BitSet others = (BitSet) Affinity.getAffinity().clone();
            others.clear(pinned == LAST_CPU ? Math.max(0, others.length() - 1) : pinned);
            if (!others.isEmpty()) {
                Affinity.setAffinity(others);
            }
        } catch (RuntimeException | LinkageError e) {
            // Then the core thread cannot be pinned either, and says so.
        }
    }

    private static String trySet(int cpu) {
        try {
            BitSet only = new BitSet();
            only.set(cpu);
            Affinity.setAffinity(only);
            return "";
        } catch (IllegalStateException e) {
            return ", which the kernel refused";
        }
    }
}
