package io.levelwire.gateway.cli;

import io.levelwire.gateway.venue.protocol.CaptureReplay;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** A step to call after each packet. It draws a bar if standard error is a terminal, and tells whether the output still takes rows. */
final class CaptureProgress implements BooleanSupplier {
    private static final long INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final int PACKETS_PER_CLOCK_READ = 1024;
    private static final int BAR_CHARS = 30;

    private final PrintWriter out;
    private final PrintWriter err;
    private final CaptureReplay replay;
    private long packets;
    private long dueNs = System.nanoTime() + INTERVAL_NS;

    CaptureProgress(PrintWriter out, PrintWriter err, CaptureReplay replay) {
        this.out = out;
        this.err = err;
        this.replay = replay;
    }

    @Override
    public boolean getAsBoolean() {
        if (++packets % PACKETS_PER_CLOCK_READ != 0 || System.nanoTime() - dueNs < 0) {
            return true;
        }
        dueNs = System.nanoTime() + INTERVAL_NS;
        if (!TerminalInfo.eraseLine().isEmpty()) {
            err.printf(Locale.ROOT, "%s%s  %,d packets\r", TerminalInfo.eraseLine(), bar(replay.progress()), packets);
        }
        return !out.checkError();
    }

    private static String bar(double share) {
        int filled = (int) (share * BAR_CHARS);
        return String.format(
                Locale.ROOT, "[%s%s] %3.0f%%", "#".repeat(filled), ".".repeat(BAR_CHARS - filled), 100 * share);
    }
}
