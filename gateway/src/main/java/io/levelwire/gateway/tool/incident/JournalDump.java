package io.levelwire.gateway.tool.incident;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.dissemination.PendingLevels;
import io.levelwire.gateway.decode.DecodedMessage;
import io.levelwire.gateway.decode.JsonWriter;
import io.levelwire.gateway.decode.MessageDecoder;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.gateway.sequencer.TickFields;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.agrona.CloseHelper;
import org.agrona.collections.IntHashSet;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/** A journal's entries, decoded and filtered, one to a line. */
public final class JournalDump implements AutoCloseable {
    /**
     * What to show. An entry must pass every part.
     *
     * @param inputs these inputs, and the outputs that they caused
     * @param outputs these outputs, and unless it is {@link InclusiveRange#ALL} no input
     * @param names indices and instruments, of which it must mention one; empty for any
     * @param kinds empty for any
     */
    public record Filter(
            InclusiveRange times,
            InclusiveRange inputs,
            InclusiveRange outputs,
            List<String> names,
            List<String> kinds) {}

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSSX", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private final Filter filter;
    private final boolean json;
    private final Set<String> wanted;
    private final LongHashSet keys = new LongHashSet();
    private final IntHashSet templates = new IntHashSet();
    private final SymbolLookup symbols;
    private final JournalCursor entries;

    private boolean past;

    public JournalDump(Path journal, Filter filter, boolean json, Consumer<String> log) {
        this.filter = filter;
        this.json = json;
        wanted = filter.names().stream().map(Symbols::canonical).collect(Collectors.toSet());
        filter.kinds().forEach(kind -> templates.add(template(kind)));
        entries = JournalCursor.open(
                journal,
                mark -> mark.timeNs() < filter.times().first()
                        || mark.inputs() < filter.inputs().first()
                        || mark.outputs() < filter.outputs().first());
        symbols = new SymbolLookup(journal, log);
        for (String name : wanted) {
            keys.add(Symbols.key(name));
            symbols.names.learn(name);
        }
    }

    /** Returns the next line, or null at the present end. */
    public @Nullable String next() {
        while (!past && entries.next()) {
            boolean output = entries.kind() == EntryKind.OUTPUT;
            // A batch's outputs follow all its inputs, so only an output shows that nothing more can pass.
            past = (output
                    && (entries.input() > filter.inputs().last()
                            || entries.outputs() > filter.outputs().last()
                            || entries.timeNs() - PendingLevels.DEADLINE_NS
                                    > filter.times().last()));
            DecodedMessage message =
                    passes(output) ? symbols.decoder.decode(entries).unstamped() : null;
            message = message == null || wanted.isEmpty() ? message : message.filterByNames(wanted);
            if (message != null) {
                return json ? json(message, output) : text(message, output);
            }
        }
        return null;
    }

    /** Tells whether nothing that is yet to be written could pass the filter. */
    public boolean isPast() {
        return past;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(entries, symbols);
    }

    private boolean passes(boolean output) {
        return filter.times().has(entries.timeNs())
                && filter.inputs().has(entries.input())
                && (output
                        ? filter.outputs().has(entries.outputs())
                        : filter.outputs().equals(InclusiveRange.ALL))
                && (templates.isEmpty() || templates.contains(entries.templateId()))
                && (keys.isEmpty() || !TickFields.isTick(entries) || keys.contains(TickFields.key(entries)));
    }

    private String text(DecodedMessage message, boolean output) {
        return TIME.format(Instant.ofEpochSecond(0, entries.timeNs()))
                + (output ? " out " + entries.outputs() + " of " : " in ") + entries.input() + " " + message.text();
    }

    private String json(DecodedMessage message, boolean output) {
        return JsonWriter.of(JsonWriter.object(
                "time", TIME.format(Instant.ofEpochSecond(0, entries.timeNs())),
                "direction", output ? "out" : "in",
                "sequence", output ? entries.outputs() : entries.input(),
                "input", entries.input(),
                "record", entries.record(),
                "kind", message.kind(),
                "message", message.fields()));
    }

    private static int template(String kind) {
        Map<String, Integer> kinds = MessageDecoder.kinds();
        Integer template = kinds.get(kind.toLowerCase(Locale.ROOT));
        if (template == null) {
            throw SpellingSuggestion.unknown(
                    "there is no kind", kind, kinds.keySet(), "use one of " + String.join(", ", kinds.keySet()));
        }
        return template;
    }
}
