package io.levelwire.gateway.cli;

import io.levelwire.gateway.file.timeline.Timeline;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What the launcher found out about the terminal. Java itself cannot tell for one stream alone. */
final class TerminalInfo {
    private static final long PROGRESS_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final int STEPS_PER_CLOCK_READ = 256;

    private TerminalInfo() {}

    /** Returns the size of the screen, or null if standard output is not one. */
    static @Nullable TerminalSize screen() {
        return Boolean.getBoolean("levelwire.terminal.out")
                ? new TerminalSize(
                        Integer.getInteger("levelwire.terminal.rows", 24),
                        Integer.getInteger("levelwire.terminal.columns", 80))
                : null;
    }

    /** Returns what removes a progress line from standard error. */
    static String eraseLine() {
        return Boolean.getBoolean("levelwire.terminal.err") ? "\r\033[K" : "";
    }

    /** Returns a step to call often, which shows progress now and then if standard error is a terminal. */
    static Runnable progress(PrintWriter err, Timeline timeline) {
        if (eraseLine().isEmpty()) {
            return () -> {};
        }
        return new Runnable() {
            private long steps;
            private long dueNs = System.nanoTime() + PROGRESS_INTERVAL_NS;

            @Override
            public void run() {
                if ((++steps % STEPS_PER_CLOCK_READ == 0 || timeline.tickRows() == 0)
                        && System.nanoTime() - dueNs > 0) {
                    dueNs = System.nanoTime() + PROGRESS_INTERVAL_NS;
                    // The cursor goes back to the start, so that a row of results simply overwrites this.
                    err.print(eraseLine());
                    err.printf(Locale.ROOT, "%3.0f%%  %,d ticks\r", 100 * timeline.progress(), timeline.tickRows());
                }
            }
        };
    }
}
