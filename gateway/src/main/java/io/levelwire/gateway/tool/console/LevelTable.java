package io.levelwire.gateway.tool.console;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Statuses;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.decode.JsonWriter;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Every index's last published level, filtered, sorted and cut into pages here, so that the browser never holds many. */
final class LevelTable {
    private static final int PAGE_ROWS = 50;

    private final LevelView view = new LevelView((index, trigger) -> {});
    private List<IndexLevel> shown = List.of();

    Map<String, Object> page(Engine engine, long nowNs, Map<String, String> query) {
        int cursor = 0;
        do {
            cursor = engine.directory().repeat(cursor, (buffer, offset, length) -> view.onRefresh(buffer, offset));
        } while (cursor != 0);
        String words = query.getOrDefault("filter", "").toLowerCase(Locale.ROOT);
        String status = query.getOrDefault("status", "");
        List<IndexLevel> matching = view.indices().stream()
                .filter(index -> words.isEmpty()
                        || (index.id() + " " + index.name())
                                .toLowerCase(Locale.ROOT)
                                .contains(words))
                .filter(index ->
                        status.isEmpty() || Statuses.word(index.status()).equals(status))
                .sorted(order(query.getOrDefault("sort", "")))
                .toList();
        int pages = Math.max(1, (matching.size() + PAGE_ROWS - 1) / PAGE_ROWS);
        int page = Math.max(0, Math.min(pages - 1, Integer.parseInt(query.getOrDefault("page", "0"))));
        shown = matching.subList(page * PAGE_ROWS, Math.min(matching.size(), (page + 1) * PAGE_ROWS));
        return JsonWriter.object(
                "statuses",
                        view.indices().stream()
                                .collect(Collectors.groupingBy(
                                        index -> Statuses.word(index.status()), TreeMap::new, Collectors.counting())),
                "matching", matching.size(),
                "page", page,
                "pages", pages,
                "rows", shown.stream().map(index -> row(index, nowNs)).toList());
    }

    /** Returns the index that was asked for, or else the first on the latest page. */
    @Nullable
    IndexLevel chosen(Map<String, String> query) {
        IndexLevel asked = view.index(Symbols.key(query.getOrDefault("index", "")));
        return asked != null || shown.isEmpty() ? asked : shown.get(0);
    }

    String idOf(long key) {
        return requireNonNull(view.index(key)).id();
    }

    static Map<String, Object> row(IndexLevel index, long nowNs) {
        return JsonWriter.object(
                "id", index.id(),
                "name", index.name(),
                "currency", index.currency(),
                "level", text(index, index.scaledLevel()),
                "change", change(index),
                "status", Statuses.word(index.status()),
                "flags", Flags.describe(index.flags()),
                "age", index.hasLevel() ? (nowNs - index.timeNs()) / 1e9 : null);
    }

    /** Returns a scaled value as text, since a browser's numbers would lose its decimals. */
    static @Nullable String text(IndexLevel index, long scaled) {
        return scaled == IndexLevel.NONE
                ? null
                : BigDecimal.valueOf(scaled, index.decimals()).toPlainString();
    }

    static long previousClose(IndexLevel index) {
        return index.scaledChange() == IndexLevel.NONE ? IndexLevel.NONE : index.scaledLevel() - index.scaledChange();
    }

    private static @Nullable Double change(IndexLevel index) {
        long close = previousClose(index);
        return close == IndexLevel.NONE || close <= 0 ? null : (double) index.scaledChange() / close;
    }

    private static Comparator<IndexLevel> order(String by) {
        return switch (by) {
            case "id" -> Comparator.comparing(IndexLevel::id);
            case "change" ->
                Comparator.comparingDouble(index -> -Math.abs(Objects.requireNonNullElse(change(index), 0.0)));
            case "age" -> Comparator.comparingLong(IndexLevel::timeNs);
            default -> Comparator.comparing(index -> "");
        };
    }
}
