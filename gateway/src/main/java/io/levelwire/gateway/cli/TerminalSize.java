package io.levelwire.gateway.cli;

import io.levelwire.gateway.tool.watch.TableDisplay;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The terminal's present size. Java cannot ask for it, so {@code stty} does, once a second and without being waited for. */
final class TerminalSize implements Supplier<TableDisplay.Screen> {
    private static final long INTERVAL_NS = TimeUnit.SECONDS.toNanos(1);
    private static final Pattern ROWS_AND_COLUMNS = Pattern.compile("([1-9][0-9]{0,4}) ([1-9][0-9]{0,4})\\s*");

    private TableDisplay.Screen size;
    private @Nullable Process question;
    private long dueNs = System.nanoTime() + INTERVAL_NS;
    private boolean canAsk = true;

    /** Starts from the size that the launcher found. */
    TerminalSize(int rows, int columns) {
        size = usable(rows, columns);
    }

    @Override
    public TableDisplay.Screen get() {
        try {
            if (question != null && !question.isAlive()) {
                read(question);
                question = null;
            } else if (canAsk && question == null && System.nanoTime() - dueNs > 0) {
                dueNs = System.nanoTime() + INTERVAL_NS;
                question = new ProcessBuilder("stty", "size")
                        .redirectInput(new File("/dev/tty"))
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start();
            }
        } catch (IOException e) {
            // Without stty or a controlling terminal, the size stays as it is.
            question = null;
            canAsk = false;
        }
        return size;
    }

    private void read(Process stty) throws IOException {
        try (InputStream answer = stty.getInputStream()) {
            Matcher numbers = ROWS_AND_COLUMNS.matcher(new String(answer.readAllBytes(), StandardCharsets.US_ASCII));
            if (numbers.matches()) {
                size = usable(Integer.parseInt(numbers.group(1)), Integer.parseInt(numbers.group(2)));
            }
        }
    }

    private static TableDisplay.Screen usable(int rows, int columns) {
        return new TableDisplay.Screen(Math.max(5, rows), Math.max(20, columns));
    }
}
