package io.levelwire.gateway.tool.watch;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.LeverageDecoder;
import io.levelwire.codecs.sbe.RollWeightsDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Statuses;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.error.SafeText;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The latest levels as a table: redrawn in place on a terminal, and otherwise printed as plain lines once a second. */
public final class TableDisplay extends LevelDisplay {
    private static final String ROW = "%-22s %16s %8s  %-3s  %-8s  %-10s %s";
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);

    /** The rows of the screen that the heading and the footer need. */
    private static final int MARGIN_ROWS = 4;

    private final @Nullable Screen screen;
    private final long periodNs;

    private final Map<String, String> holdings = new HashMap<>();
    private final Map<String, String> printed = new HashMap<>();
    private String notice = "";
    private boolean heard = true;
    private boolean behind;
    private int rowsDrawn;
    private long dueNs = System.nanoTime();

    public record Screen(int rows, int columns) {}

    /** Creates a table for a terminal, or for a file or a pipe if the screen is null. */
    public TableDisplay(PrintWriter out, List<String> ids, @Nullable Screen screen) {
        super(out, ids);
        this.screen = screen;
        periodNs = TimeUnit.MILLISECONDS.toNanos(screen == null ? 1000 : 100);
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {}

    @Override
    public void onRollWeights(IndexLevel index, RollWeightsDecoder weights) {
        holdings.put(index.id(), NoticeText.of(weights));
    }

    @Override
    public void onLeverage(IndexLevel index, LeverageDecoder leverage) {
        holdings.put(
                index.id(),
                "exposure " + requireNonNull(Decimals.get(leverage.exposure())).setScale(2, RoundingMode.HALF_UP));
    }

    @Override
    void onNotice(String text) {
        notice = text;
    }

    @Override
    public void update(LevelView view, boolean isHeard, long nowNs) {
        behind = view.isBehind();
        if (isHeard != heard) {
            heard = isHeard;
            notice = heard ? "" : view.isBehind() ? NoticeText.RECOVERING : NoticeText.NO_SIGNAL;
        } else if (nowNs - dueNs < 0) {
            return;
        }
        dueNs = nowNs + periodNs;
        List<IndexLevel> shown = selected(view);
        if (screen == null) {
            print(shown);
        } else {
            draw(shown, screen);
        }
        out.flush();
    }

    private void print(List<IndexLevel> shown) {
        for (IndexLevel index : shown) {
            // In feed time a hold or a price can come without the clock having moved.
            String row = row(index);
            String news = index.timeNs() + row;
            if (index.hasLevel() && !news.equals(printed.put(index.id(), news))) {
                out.println(row);
            }
        }
        if (!notice.isEmpty()) {
            out.println(notice);
            notice = "";
        }
    }

    private void draw(List<IndexLevel> shown, Screen size) {
        int room = Math.max(1, size.rows() - MARGIN_ROWS);
        List<String> lines = new ArrayList<>();
        lines.add(String.format(Locale.ROOT, ROW, "INDEX", "LEVEL", "CHANGE", "CCY", "TIME", "STATUS", ""));
        shown.stream().limit(room).map(this::row).forEach(lines::add);
        lines.add(shown.size() > room ? "and " + (shown.size() - room) + " more; name the indices to see" : "");
        lines.add(notice);
        out.print(rowsDrawn == 0 ? "" : "\033[" + rowsDrawn + "F");
        // A line that wrapped would throw out the count of rows to go back up.
        lines.forEach(line -> out.print(line.substring(0, Math.min(line.length(), size.columns() - 1)) + "\033[K\n"));
        rowsDrawn = lines.size();
    }

    private String row(IndexLevel index) {
        String id = SafeText.of(index.id());
        if (!index.hasLevel()) {
            String status = index.status() == Status.ENDED ? "ended" : "waiting";
            return String.format(Locale.ROOT, ROW, id, "", "", index.currency(), "", status, "");
        }
        long close = index.scaledChange() == IndexLevel.NONE ? 0 : index.scaledLevel() - index.scaledChange();
        String change = close <= 0
                ? ""
                : String.format(
                        Locale.ROOT,
                        "%+.2f%%",
                        BigDecimal.valueOf(index.scaledChange(), -2)
                                .divide(BigDecimal.valueOf(close), 2, RoundingMode.HALF_UP));
        String time = TIME.format(Instant.ofEpochSecond(0, index.timeNs()).atZone(ZoneId.of(index.timeZone())));
        String remarks = (Flags.describe(index.flags()) + " " + holdings.getOrDefault(index.id(), "")).strip();
        String level = index.level().toPlainString();
        String status = behind ? "behind" : heard ? Statuses.word(index.status()) : "no-signal";
        return String.format(Locale.ROOT, ROW, id, level, change, index.currency(), time, status, remarks)
                .stripTrailing();
    }
}
