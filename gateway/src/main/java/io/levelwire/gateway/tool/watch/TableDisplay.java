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
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The latest levels as a table: redrawn in place on a terminal, and otherwise printed as plain lines once a second. */
public final class TableDisplay extends LevelDisplay {

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);

    /** The width of plain lines. */
    private static final int PLAIN_COLUMNS = 80;

    private final @Nullable Supplier<Screen> screen;
    private final TableLayout layout = new TableLayout();
    private final long periodNs;

    private final Map<String, String> holdings = new HashMap<>();
    private final Map<String, String> printed = new HashMap<>();
    private String notice = "";
    private boolean heard = true;
    private boolean behind;
    private int rowsDrawn;
    private @Nullable Screen sizeDrawn;
    private long dueNs = System.nanoTime();

    public record Screen(int rows, int columns) {}

    /** Creates a table for a terminal, whose size it asks for at each drawing, or for a file or a pipe if the screen is null. */
    public TableDisplay(PrintWriter out, List<String> ids, @Nullable Supplier<Screen> screen) {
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
            draw(shown, screen.get());
        }
        out.flush();
    }

    private void print(List<IndexLevel> shown) {
        List<TableRow> rows = shown.stream().map(this::row).toList();
        layout.measure(rows);
        for (int i = 0; i < rows.size(); i++) {
            IndexLevel index = shown.get(i);
            // In feed time a hold or a price can come without the clock having moved.
            String news = index.timeNs() + " " + rows.get(i);
            if (index.hasLevel() && !news.equals(printed.put(index.id(), news))) {
                layout.whole(rows.get(i), PLAIN_COLUMNS).forEach(out::println);
            }
        }
        if (!notice.isEmpty()) {
            out.println(notice);
            notice = "";
        }
    }

    private void draw(List<IndexLevel> shown, Screen size) {
        // The last row is the cursor's, and erasing to the end of a full line would erase its last column.
        List<String> lines = layout.screen(
                shown.stream().limit(size.rows()).map(this::row).toList(),
                shown.stream().map(this::status).toList(),
                notice,
                size.columns() - 1,
                size.rows() - 1);
        if (sizeDrawn != null) {
            // A terminal that is resized may break the old lines anew, so their count no longer leads to the top.
            out.print(size.equals(sizeDrawn) ? "\033[" + rowsDrawn + "F" : "\033[H");
        }
        // Wrapping is off while it draws, in case the terminal has just become narrower.
        out.print("\033[?7l");
        lines.forEach(line -> out.print(line + "\033[K\n"));
        out.print("\033[J\033[?7h");
        rowsDrawn = lines.size();
        sizeDrawn = size;
    }

    private String status(IndexLevel index) {
        if (!index.hasLevel()) {
            return index.status() == Status.ENDED ? "ended" : "waiting";
        }
        return behind ? "behind" : heard ? Statuses.word(index.status()) : "no-signal";
    }

    private TableRow row(IndexLevel index) {
        String id = SafeText.of(index.id());
        if (!index.hasLevel()) {
            return new TableRow(id, "", "", index.currency(), "", status(index), "", "");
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
        return new TableRow(
                id,
                index.level().toPlainString(),
                change,
                index.currency(),
                time,
                status(index),
                Flags.describe(index.flags()),
                holdings.getOrDefault(index.id(), ""));
    }
}
