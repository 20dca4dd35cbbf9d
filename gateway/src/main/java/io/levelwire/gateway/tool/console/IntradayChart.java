package io.levelwire.gateway.tool.console;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.sbe.LevelsDecoder;
import io.levelwire.gateway.decode.JsonWriter;
import io.levelwire.gateway.sequencer.JournalCursor;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** The levels that one index published on one day. It thins them as they grow, and keeps the extremes, so no spike is lost. */
final class IntradayChart extends OutputTailer {
    private static final int MAX_BARS = 600;

    record Day(long index, LocalDate date, long openNs, long closeNs) {}

    private record Bar(long timeNs, double low, double high, double last) {
        Bar then(Bar later) {
            return new Bar(later.timeNs, Math.min(low, later.low), Math.max(high, later.high), later.last);
        }
    }

    private final Day day;
    private final LevelsDecoder levels = new LevelsDecoder();
    private NavigableMap<Long, Bar> bars = new TreeMap<>();
    private long barNs = TimeUnit.MILLISECONDS.toNanos(50);

    IntradayChart(Path journal, Day day) {
        super(journal, day.openNs(), day.closeNs());
        this.day = day;
    }

    Map<String, Object> through(long sequence) {
        boolean whole = readThrough(sequence);
        List<?> rows = bars.values().stream()
                .map(bar -> List.of(TimeUnit.NANOSECONDS.toMillis(bar.timeNs()), bar.low(), bar.high(), bar.last()))
                .toList();
        return JsonWriter.object("date", day.date(), "whole", whole, "bars", rows);
    }

    @Override
    void onOutput(JournalCursor output) {
        if (output.templateId() != LevelsDecoder.TEMPLATE_ID) {
            return;
        }
        for (LevelsDecoder.EntriesDecoder entry : levels.wrapAndApplyHeader(output.buffer(), output.offset(), header)
                .entries()) {
            if (entry.index() == day.index() && entry.level() != IndexLevel.NONE) {
                double level = entry.level() / Math.pow(10, entry.decimals());
                add(new Bar(output.timeNs(), level, level, level));
            }
        }
        while (bars.size() > MAX_BARS) {
            Collection<Bar> narrow = bars.values();
            bars = new TreeMap<>();
            barNs *= 2;
            narrow.forEach(this::add);
        }
    }

    private void add(Bar bar) {
        bars.merge(bar.timeNs() / barNs, bar, Bar::then);
    }
}
