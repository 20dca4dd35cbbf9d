package io.levelwire.gateway.load;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.launch.IndexLaunch;
import io.levelwire.engine.launch.LaunchExport;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.sequencer.Sequencer;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** An engine that calculates the past of new indices, and keeps its inputs as their {@link LaunchHistory}. */
public final class LaunchEngine {
    /** An appliance's underlying is no more closes behind than this. */
    private static final int LEVELS_KEPT = 5;

    private final LaunchHistory history = new LaunchHistory();
    private final Map<String, Deque<ClosingPrice>> levels = new HashMap<>();
    private final LevelView view = new LevelView(new LevelListener() {
        @Override
        public void onLevel(IndexLevel index, Trigger trigger) {}

        @Override
        public void onClose(IndexLevel index, IndexCloseDecoder close) {
            keep(index.id(), close);
        }
    });
    private final Sequencer sequencer =
            new Sequencer(this::record, (buffer, offset, length) -> view.onOutput(buffer, offset), Engine::new);
    private @Nullable LaunchExport export;

    public Sequencer sequencer() {
        return sequencer;
    }

    public LaunchHistory history() {
        return history;
    }

    /** Returns the launch of one of its indices that has not ended, once it has had all its inputs. */
    public IndexLaunch launchOf(Index index) {
        export = export == null ? sequencer.engine().inspector().launchExport() : export;
        Index underlying = index.underlying();
        Deque<ClosingPrice> latest =
                underlying == null ? null : levels.get(underlying.terms().id());
        return export.of(index, latest == null ? List.of() : List.copyOf(latest));
    }

    private void record(EntryKind kind, DirectBuffer buffer, int offset, int length) {
        if (kind != EntryKind.OUTPUT) {
            history.add(buffer, offset, length);
        }
    }

    private void keep(String id, IndexCloseDecoder close) {
        BigDecimal level = Decimals.get(close.unrounded());
        if (level != null) {
            Deque<ClosingPrice> latest = levels.computeIfAbsent(id, key -> new ArrayDeque<>());
            latest.add(new ClosingPrice(LocalDate.ofEpochDay(close.date()), level));
            if (latest.size() > LEVELS_KEPT) {
                latest.remove();
            }
        }
    }
}
