package io.levelwire.gateway.tool.incident;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.ClockDecoder;
import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.EndOfDayDecoder;
import io.levelwire.codecs.sbe.LoadedDecoder;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.decode.MessageDecoder;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Replay;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the largest moves of a level. A tick or a command is the cause of its own move. A close or a day's opening comes
 * about whenever time passes it, so it is a move of its own, and is named by its prices and actions.
 */
final class LargestJumps implements IndexReplay.BreakdownListener {
    /** The inputs that only let a close or an opening go ahead. */
    private static final Set<Integer> NO_CAUSE = Set.of(
            ClockDecoder.TEMPLATE_ID,
            ClosesDecoder.TEMPLATE_ID,
            EndOfDayDecoder.TEMPLATE_ID,
            LoadedDecoder.TEMPLATE_ID);

    private static final int LONGEST_INPUT_TEXT = 200;

    /** One move. Its cause is put into words at the end, when the names of all symbols are known. */
    record Jump(long timeNs, long input, double points, double level, Function<MessageDecoder, String> cause) {}

    private static final Comparator<Jump> BY_SIZE = Comparator.comparingDouble((Jump jump) -> Math.abs(jump.points()))
            .thenComparingLong(jump -> -jump.timeNs())
            .thenComparingLong(jump -> -jump.input());

    private final IndexReplay indexReplay;
    private final int count;
    private final PriorityQueue<Jump> largest = new PriorityQueue<>(BY_SIZE);

    private @Nullable MoveNarration narration;
    private @Nullable TradingDay day;
    private @Nullable String event;
    private double before = Double.NaN;

    /** Whether inputs have moved the level since the last breakdown. One for each tick would cost too much. */
    private boolean isBreakdownOld;

    LargestJumps(IndexReplay indexReplay, int count) {
        this.indexReplay = indexReplay;
        this.count = count;
    }

    List<Jump> largestFirst() {
        return largest.stream().sorted(BY_SIZE.reversed()).toList();
    }

    @Override
    public void onMarket(LevelBreakdown breakdown) {
        double level = breakdown.level().doubleValue();
        if (narration == null) {
            narration = new MoveNarration(indexReplay.engine().inspector(), indexReplay.index(), breakdown);
            before = level;
        } else if (!isBreakdownOld || breakdown.stage() == LevelBreakdown.Stage.CLOSE) {
            if (isAmongLargest(level)) {
                MoveNarration.Reason reason = narration.describe(breakdown);
                add(reason.input(), level, decoder -> reason.text());
            }
            before = level;
        }
        advance(breakdown);
    }

    @Override
    public void onEvent(String name, LevelBreakdown breakdown) {
        event = name.equals(IndexReplay.OVERNIGHT) ? null : name;
        advance(breakdown);
    }

    @Override
    public void onRestart() {
        narration = null;
        largest.clear();
    }

    @Override
    public void afterInput(Replay replay, double level) {
        String change = event;
        event = null;
        if (!(Math.abs(level - before) > 0)) {
            return;
        }
        boolean isNoCause = NO_CAUSE.contains(replay.input().templateId());
        if (isNoCause && change == null && !isBreakdownOld) {
            indexReplay.showNow();
        }
        if (isAmongLargest(level)) {
            MessageCopy input = MessageCopy.of(replay.input());
            add(
                    0,
                    level,
                    decoder -> isNoCause && change != null
                            ? change
                            : shortened(decoder.decode(input).text()));
        }
        isBreakdownOld |= !isNoCause && change == null;
        before = level;
        if (isBreakdownOld && day != null && replay.engine().timeNs() >= day.closeNs() - 1) {
            indexReplay.showNow();
        }
    }

    /** Goes on from a breakdown, and asks for the next ones: after the day's opening, and just before its close. */
    private void advance(LevelBreakdown breakdown) {
        requireNonNull(narration).advance(breakdown);
        isBreakdownOld = false;
        Engine engine = indexReplay.engine();
        LocalDate due = indexReplay.index().dueDay();
        if (due != null && (day == null || !day.date().equals(due))) {
            day = engine.inspector().day(indexReplay.index(), due);
            LongStream.of(day.startNs(), day.closeNs() - 2)
                    .filter(timeNs -> timeNs >= engine.timeNs())
                    .forEach(timeNs -> engine.inspector().after(timeNs, indexReplay::showNow));
        }
    }

    private boolean isAmongLargest(double level) {
        return Math.abs(level - before)
                > (largest.size() < count ? 0 : Math.abs(largest.element().points()));
    }

    /** Adds the move to a level, at the present input if it is given none. */
    private void add(long input, double level, Function<MessageDecoder, String> cause) {
        Engine engine = indexReplay.engine();
        // The look at a day's opening comes a nanosecond after it.
        long timeNs = day != null && engine.timeNs() == day.startNs() + 1 ? day.startNs() : engine.timeNs();
        largest.add(new Jump(timeNs, input == 0 ? engine.inputCount() : input, level - before, level, cause));
        if (largest.size() > count) {
            largest.remove();
        }
    }

    /** A load can run to megabytes, which {@code dump} shows. */
    private static String shortened(String text) {
        return text.length() <= LONGEST_INPUT_TEXT ? text : text.substring(0, LONGEST_INPUT_TEXT) + "...";
    }
}
