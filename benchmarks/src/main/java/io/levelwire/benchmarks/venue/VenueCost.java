package io.levelwire.benchmarks.venue;

import java.io.IOException;
import java.util.Locale;

/** Measures the exchanges' handlers. */
public final class VenueCost {
    /** Receives each figure as soon as it is known. */
    public interface Figures {
        void print(String name, int decimals, double value);
    }

    private VenueCost() {}

    public static void measure(boolean quick, Figures figures) throws IOException {
        CmeCost.measure(quick, figures);
        books(quick, figures);
        convert(quick, figures);
    }

    private static void books(boolean quick, Figures figures) {
        BookCost.Scale scale = BookCost.scale(OrderEncoding.ITCH, quick ? 100_000 : 1_000_000, quick ? 3 : 9);
        figures.print("itch_ns_per_message", 1, scale.smallNs());
        figures.print("itch_10x_orders_ns_per_message", 1, scale.largeNs());
        figures.print("itch_10x_orders_ratio", 2, scale.largeNs() / scale.smallNs());
        for (OrderEncoding encoding : OrderEncoding.values()) {
            String name = encoding.name().toLowerCase(Locale.ROOT);
            figures.print(name + "_allocated_bytes_per_message", 3, BookCost.allocatedBytesPerMessage(encoding, quick));
            figures.print(name + "_bytes_per_order", 1, BookCost.worstBytesPerOrder(encoding, quick));
            figures.print(
                    name + "_bytes_per_unselected_instrument", 1, BookCost.bytesPerUnselectedInstrument(encoding));
        }
    }

    private static void convert(boolean quick, Figures figures) throws IOException {
        int packets = quick ? 50_000 : 300_000;
        // The first conversion loads classes, and what they keep for good.
        ConvertMemory.peakBytes(packets);
        double once = (double) ConvertMemory.peakBytes(packets);
        double tenTimes = (double) ConvertMemory.peakBytes(10 * packets);
        figures.print("convert_live_kib", 0, once / 1024);
        figures.print("convert_10x_live_kib", 0, tenTimes / 1024);
        figures.print("convert_10x_live_ratio", 2, tenTimes / once);
    }
}
