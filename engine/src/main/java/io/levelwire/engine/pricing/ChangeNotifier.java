package io.levelwire.engine.pricing;

import static io.levelwire.engine.output.SeriesTable.CARRIED_SUM;
import static io.levelwire.engine.output.SeriesTable.HIGH;
import static io.levelwire.engine.output.SeriesTable.LEVEL;
import static io.levelwire.engine.output.SeriesTable.LOW;
import static io.levelwire.engine.output.SeriesTable.PLACES_PER_POINT;
import static io.levelwire.engine.output.SeriesTable.POINTS_PER_UNIT;
import static io.levelwire.engine.output.SeriesTable.ROUNDING;
import static io.levelwire.engine.output.SeriesTable.ROW;
import static io.levelwire.engine.output.SeriesTable.SUM;
import static io.levelwire.engine.output.SeriesTable.TIME_NS;

import io.levelwire.engine.output.LevelsMessage;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.output.SeriesTable;
import java.util.Arrays;

/**
 * Takes a change of price to the indices that publish changes, in the order of their definition.
 *
 * <p>Hot. After a trade that has changed no flag, the level of a steady index goes from its row of the {@link SeriesTable}
 * straight into the outgoing message. Everything else goes to the index's {@link LevelChangeListener}.
 */
final class ChangeNotifier {
    private final SeriesTable table;
    private final OutputWriter outputs;
    private final CellArray sums;

    /** By row of the table, from the first that has one. */
    private LevelChangeListener[] listeners = {};

    private int firstRow;

    ChangeNotifier(OutputWriter outputs, CellArray sums) {
        table = outputs.seriesTable();
        this.outputs = outputs;
        this.sums = sums;
    }

    /** Adds a listener. They come in the order of their rows. */
    void add(LevelChangeListener listener) {
        firstRow = listeners.length == 0 ? listener.row() : firstRow;
        int number = (listener.row() - firstRow) / ROW;
        if (number >= listeners.length) {
            listeners = Arrays.copyOf(listeners, 2 * number + 1);
        }
        listeners[number] = listener;
    }

    /** Tells each listener in a {@link FanOut}'s list. */
    void onLevelChange(long[] run, int list) {
        for (int i = 1, count = FanOut.half(run, list, 0); i <= count; i++) {
            tell(FanOut.half(run, list, i));
        }
    }

    /** Reads the rows of the listeners in a list. The result means nothing. */
    long touch(long[] run, int list) {
        long[] cells = table.cells;
        long sum = 0;
        for (int i = FanOut.half(run, list, 0); i != 0; i--) {
            int row = FanOut.half(run, list, i);
            sum += cells[row] + cells[row + ROUNDING];
        }
        return sum;
    }

    /** Does the same after a trade that has moved the sums and nothing else. */
    void onSumChange(long[] run, int list, long nowNs) {
        for (int i = 1, count = FanOut.half(run, list, 0); i <= count; i++) {
            LevelsMessage message = outputs.batchOfChanges();
            if (message != null) {
                i = publishSteady(run, list, i, count, message, nowNs);
                outputs.flushIfFull();
            }
            if (i <= count) {
                tell(FanOut.half(run, list, i));
            }
        }
    }

    /** Publishes until the message is full or an index is not steady, and returns its place in the list. */
    private int publishSteady(long[] run, int list, int from, int count, LevelsMessage message, long nowNs) {
        long[] cells = table.cells;
        long[] moved = sums.cells;
        byte[] out = message.bytes;
        int end = message.end;
        int i = from;
        // Not a counted loop, which the JIT would split into three.
        while (i != count + 1 && end != message.limit) {
            int row = FanOut.half(run, list, i);
            double rounding = Double.longBitsToDouble(cells[row + ROUNDING]);
            int sum = (int) cells[row + SUM];
            double points = ExactSums.total(moved, sum, cells, row + CARRIED_SUM)
                    * Double.longBitsToDouble(cells[row + POINTS_PER_UNIT]);
            long level = SeriesTable.scaled(points, Double.longBitsToDouble(cells[row + PLACES_PER_POINT]), rounding);
            if (sum == 0 || level <= 0) {
                break;
            }
            if (level != cells[row + LEVEL]) {
                cells[row + LEVEL] = level;
                cells[row + HIGH] = Math.max(cells[row + HIGH], level);
                cells[row + LOW] = Math.min(cells[row + LOW], level);
                cells[row + TIME_NS] = nowNs;
                LevelsMessage.put(out, end, cells, row);
                end += LevelsMessage.ENTRY;
            }
            i++;
        }
        message.end = end;
        return i;
    }

    private void tell(int row) {
        listeners[(row - firstRow) / ROW].onLevelChange();
    }
}
