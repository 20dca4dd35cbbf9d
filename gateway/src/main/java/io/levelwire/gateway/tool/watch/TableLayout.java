package io.levelwire.gateway.tool.watch;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Fits the live table into a width and a height. Columns are as wide as their widest cell so far, so they do not move
 * back and forth. In a narrow table the currency goes first, then the time, then the change.
 */
final class TableLayout {
    private static final String GAP = "  ";
    private static final String MORE = " ..";
    private static final String INDENT = "    ";

    /** An id keeps this many columns before another column is dropped for it. */
    private static final int ID_COLUMNS = 18;

    private static final int LEAST_ID_COLUMNS = 5;
    private static final int NOTICE_ROWS = 3;

    private int idWidth = TableRow.HEADING.id().length();
    private int levelWidth = TableRow.HEADING.level().length();
    private int changeWidth = TableRow.HEADING.change().length();
    private int currencyWidth = TableRow.HEADING.currency().length();
    private int statusWidth = "indicative".length();

    /** Widens the columns to hold these rows. */
    void measure(List<TableRow> rows) {
        for (TableRow row : rows) {
            idWidth = Math.max(idWidth, ScreenText.width(row.id()));
            levelWidth = Math.max(levelWidth, row.level().length());
            changeWidth = Math.max(changeWidth, row.change().length());
            currencyWidth = Math.max(currencyWidth, ScreenText.width(row.currency()));
            statusWidth = Math.max(statusWidth, row.status().length());
        }
    }

    /**
     * Returns the lines of a screen. Rows are whole if there is room for all of them, and otherwise one line each.
     *
     * @param first the first rows: all of them, or at least as many as the height
     * @param statuses of every row
     */
    List<String> screen(List<TableRow> first, List<String> statuses, String notice, int width, int height) {
        measure(first);
        List<String> footer = new ArrayList<>(ScreenText.wrap(notice, width));
        int noticeRows = Math.max(1, Math.min(NOTICE_ROWS, height / 4));
        if (footer.size() > noticeRows) {
            List<String> last = footer.subList(noticeRows - 1, footer.size());
            String cut = ScreenText.cutEnd(String.join(" ", last), width);
            last.clear();
            footer.add(cut);
        }
        // The heading takes a line, and so does the gap above the notice, or the count of what is left out.
        int room = Math.max(1, height - footer.size() - 2);
        List<String> body =
                first.stream().flatMap(row -> whole(row, width).stream()).toList();
        if (body.size() > room) {
            body = first.stream().limit(room).map(row -> oneLine(row, width)).toList();
        }
        List<String> lines = new ArrayList<>();
        lines.add(oneLine(TableRow.HEADING, width));
        lines.addAll(body);
        lines.add(statuses.size() > room ? leftOut(statuses.subList(room, statuses.size()), width) : "");
        lines.addAll(footer);
        return lines;
    }

    /** Returns a row with nothing cut: a long id has a line above it, and remarks that do not fit have lines below. */
    List<String> whole(TableRow row, int width) {
        String figures = figures(row, width);
        int idColumns = idColumns(figures, width);
        List<String> lines = new ArrayList<>();
        boolean idFits = ScreenText.width(row.id()) <= idColumns;
        if (!idFits) {
            lines.addAll(ScreenText.wrap(row.id(), width));
        }
        String start = ScreenText.padRight(idFits ? row.id() : "", idColumns) + figures;
        int room = width - ScreenText.width(start);
        if (room < row.status().length()) {
            lines.addAll(ScreenText.wrap(start + row.remarks(), width));
        } else if (ScreenText.width(row.remarks()) <= room) {
            lines.add(start + row.remarks());
        } else {
            String line =
                    ScreenText.wrap(row.status() + " " + row.flags(), room).get(0);
            lines.add(start + line);
            ScreenText.wrap(row.remarks().substring(line.length()), width - INDENT.length())
                    .forEach(rest -> lines.add(INDENT + rest));
        }
        return lines;
    }

    /** A level that does not fit is left out whole, since part of a number would be read as another number. */
    private String oneLine(TableRow row, int width) {
        String figures = figures(row, width);
        int idColumns = idColumns(figures, width);
        String id = ScreenText.padRight(ScreenText.cutMiddle(row.id(), idColumns), idColumns);
        String line = id + figures + row.remarks();
        if (ScreenText.width(line) <= width) {
            return line;
        }
        String upToStatus = id + figures + row.status();
        String words = ScreenText.wrap(line, width - MORE.length()).get(0);
        boolean markHidesStatus = words.length() < upToStatus.length() && ScreenText.width(upToStatus) <= width;
        return markHidesStatus ? upToStatus : words + MORE;
    }

    /** Returns the columns between the id and the status, with the gaps around them. */
    private String figures(TableRow row, int width) {
        List<String> cells = new ArrayList<>(List.of(
                ScreenText.padLeft(row.level(), levelWidth),
                ScreenText.padLeft(row.change(), changeWidth),
                ScreenText.padRight(row.currency(), currencyWidth),
                ScreenText.padRight(row.time(), "00:00:00".length())));
        int room = width - Math.min(idWidth, ID_COLUMNS) - statusWidth - MORE.length() - 2 * GAP.length();
        if (ScreenText.width(String.join(GAP, cells)) > room) {
            cells.remove(2);
        }
        while (cells.size() > 1 && ScreenText.width(String.join(GAP, cells)) > room) {
            cells.remove(cells.size() - 1);
        }
        return GAP + String.join(GAP, cells) + GAP;
    }

    /** Returns the width of the id. A long one leaves room for the mark of shortened remarks. */
    private int idColumns(String figures, int width) {
        int room = width - ScreenText.width(figures) - statusWidth - MORE.length();
        return Math.min(idWidth, Math.max(LEAST_ID_COLUMNS, room));
    }

    /** Counts the rows that are left out by status, the rarest first, so that one held index does not go unseen. */
    private static String leftOut(List<String> statuses, int width) {
        String counts = statuses.stream()
                .collect(Collectors.groupingBy(status -> status, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .sorted(Map.Entry.comparingByValue())
                .map(count -> count.getValue() + " " + count.getKey())
                .collect(Collectors.joining(", "));
        String line = "and " + statuses.size() + " more (" + counts + ")";
        String advised = line + "; name the indices to see";
        return advised.length() <= width ? advised : ScreenText.cutEnd(line, width);
    }
}
