package io.levelwire.benchmarks.venue;

/** Measures the exchanges' handlers. */
public final class VenueCost {
    /** Receives each figure as soon as it is known. */
    public interface Figures {
        void print(String name, int decimals, double value);
    }

    private VenueCost() {}

    public static void measure(boolean quick, Figures figures) throws java.io.IOException {
        CmeCost.measure(quick, figures);
    }
}
