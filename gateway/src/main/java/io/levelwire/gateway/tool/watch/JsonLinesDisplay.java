package io.levelwire.gateway.tool.watch;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.DayRangeDecoder;
import io.levelwire.codecs.sbe.DecimalDecoder;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Statuses;
import io.levelwire.gateway.decode.JsonWriter;
import io.levelwire.gateway.decode.NoticeText;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Every level, close and correction as one flat line of JSON, for scripts. A gap is a line too, and other notices go to the log. */
public final class JsonLinesDisplay extends StreamDisplay {
    private @Nullable LevelView view;

    public JsonLinesDisplay(PrintWriter out, List<String> ids, Consumer<String> log) {
        super(out, ids, log);
    }

    @Override
    public void follow(LevelView fed) {
        view = fed;
    }

    @Override
    public void onJoin(LevelView joined) {
        for (IndexLevel index : selected(joined)) {
            if (index.hasLevel()) {
                print(line("latest", index));
            }
        }
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {
        if (isSelected(index)) {
            Map<String, Object> line = line("level", index);
            line.put("trigger", NoticeText.word(trigger));
            print(line);
        }
    }

    @Override
    public void onClose(IndexLevel index, IndexCloseDecoder close) {
        if (isSelected(index) && close.status() != Status.CORRECTED) {
            print(closeLine("close", index, close));
        }
    }

    @Override
    public void onCorrection(IndexLevel index, IndexCloseDecoder correction) {
        super.onCorrection(index, correction);
        if (isSelected(index)) {
            Map<String, Object> line = closeLine("correction", index, correction);
            line.put("replaces", number(correction.replaces(), correction.decimals()));
            line.put("superseded", correction.superseded() == Bool.TRUE);
            print(line);
        }
    }

    @Override
    public void onGap(long firstSequence, long lastSequence) {
        super.onGap(firstSequence, lastSequence);
        LevelView fed = requireNonNull(view);
        print(JsonWriter.object(
                "kind",
                "gap",
                "first",
                firstSequence,
                "sequence",
                lastSequence,
                "run",
                fed.run(fed.partition()),
                "partition",
                fed.partition()));
    }

    private Map<String, Object> line(String kind, IndexLevel index) {
        int partition = index.partition();
        LevelView fed = requireNonNull(view);
        int decimals = index.decimals();
        return JsonWriter.object(
                "kind",
                kind,
                "time",
                time(index.timeNs()),
                "index",
                index.id(),
                "level",
                number(index.scaledLevel(), decimals),
                "status",
                Statuses.word(index.status()),
                "flags",
                flags(index.flags()),
                "open",
                number(index.scaledOpen(), decimals),
                "high",
                number(index.scaledHigh(), decimals),
                "low",
                number(index.scaledLow(), decimals),
                "change",
                number(index.scaledChange(), decimals),
                "tradedShare",
                BigDecimal.valueOf(index.tradedShare(), 4),
                "decimals",
                decimals,
                "currency",
                index.currency(),
                "name",
                index.name(),
                "timeZone",
                index.timeZone(),
                "timeNs",
                index.timeNs(),
                "sequence",
                fed.sequence(partition),
                "run",
                fed.run(partition),
                "partition",
                partition);
    }

    /** Takes the figures from the message, since a correction of an older close leaves the index as it is. */
    private Map<String, Object> closeLine(String kind, IndexLevel index, IndexCloseDecoder close) {
        Map<String, Object> line = line(kind, index);
        int decimals = close.decimals();
        DayRangeDecoder day = close.day();
        long timeNs = close.stamp().time();
        line.putAll(JsonWriter.object(
                "time",
                time(timeNs),
                "timeNs",
                timeNs,
                "level",
                number(close.level(), decimals),
                "status",
                Statuses.word(close.status()),
                "flags",
                flags(close.flags().getRaw()),
                "open",
                number(day.open(), decimals),
                "high",
                number(day.high(), decimals),
                "low",
                number(day.low(), decimals),
                "change",
                number(day.change(), decimals),
                "tradedShare",
                BigDecimal.valueOf(close.tradedShare(), 4),
                "date",
                LocalDate.ofEpochDay(close.date()),
                "unrounded",
                number(close.unrounded()),
                "divisor",
                number(close.divisor())));
        return line;
    }

    private static String time(long timeNs) {
        return TIME.format(Instant.ofEpochSecond(0, timeNs));
    }

    private static List<String> flags(int flags) {
        return IntStream.range(0, Short.SIZE)
                .mapToObj(bit -> Flags.describe(flags & (1 << bit)))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    private static Object number(long scaled, int decimals) {
        return scaled == IndexLevel.NONE ? JsonWriter.Literal.NULL : BigDecimal.valueOf(scaled, decimals);
    }

    private static Object number(DecimalDecoder decimal) {
        BigDecimal value = Decimals.get(decimal);
        return value == null ? JsonWriter.Literal.NULL : value;
    }
}
