package io.levelwire.gateway.demo;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.sequencer.JournalCursor;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** Counts the levels that a subscriber receives, to compare with a journal. It ignores the view's own checks. */
public final class DeliveryAudit implements LevelListener {
    /** A level that was received: the output that it came in, and its index. */
    private record ReceivedLevel(long sequence, String id) {}

    private final Map<ReceivedLevel, Integer> counts = new HashMap<>();
    private LongSupplier sequence = () -> 0;
    private long first = Long.MAX_VALUE;
    private long latest;
    private long outOfOrder;

    public void follow(LevelView view) {
        sequence = view::sequence;
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {
        long number = sequence.getAsLong();
        first = Math.min(first, number);
        outOfOrder += number < latest ? 1 : 0;
        latest = number;
        counts.merge(new ReceivedLevel(number, index.id()), 1, Integer::sum);
    }

    /**
     * The levels from the first that was received to the journal's end.
     *
     * @param duplicated those received more often than the journal has them, or after a later one
     */
    public record Result(long received, long missed, long duplicated) {}

    public Result compareWith(Path journal) {
        Map<ReceivedLevel, Integer> surplus = new HashMap<>(counts);
        LevelView[] view = new LevelView[1];
        view[0] = new LevelView((index, trigger) -> {
            if (view[0].sequence() >= first) {
                surplus.merge(new ReceivedLevel(view[0].sequence(), index.id()), -1, Integer::sum);
            }
        });
        try (JournalCursor entries = JournalCursor.open(journal, mark -> false)) {
            while (entries.next()) {
                if (entries.kind() == EntryKind.OUTPUT) {
                    view[0].onOutput(entries.buffer(), entries.offset());
                }
            }
        }
        return new Result(
                counts.values().stream().mapToLong(count -> count).sum(),
                surplus.values().stream()
                        .mapToLong(count -> Math.max(0, -count))
                        .sum(),
                surplus.values().stream().mapToLong(count -> Math.max(0, count)).sum() + outOfOrder);
    }
}
