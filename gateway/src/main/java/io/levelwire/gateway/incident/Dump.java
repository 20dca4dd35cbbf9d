package io.levelwire.gateway.incident;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.index.Arrears;
import io.levelwire.gateway.core.Entries;
import io.levelwire.gateway.core.TickFields;
import io.levelwire.gateway.decode.Decoded;
import io.levelwire.gateway.decode.Decoder;
import io.levelwire.gateway.decode.Json;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.settings.Keys;
import io.levelwire.gateway.table.Printable;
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
public final class Dump implements AutoCloseable {
    /**
     * What to show. An entry must pass every part.
     *
     * @param inputs these inputs, and the outputs that they caused
     * @param outputs these outputs, and unless it is {@link Span#ALL} no input
     * @param names indices and instruments, of which it must mention one; empty for any
     * @param kinds empty for any
     */
    public record Filter(Span times, Span inputs, Span outputs, List<String> names, List<String> kinds) {}

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSSX", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private final Filter filter;
    private final boolean json;
    private final Set<String> wanted;
    private final LongHashSet keys = new LongHashSet();
    private final IntHashSet templates = new IntHashSet();
    private final Glossary glossary;
    private final Entries entries;

    private boolean past;

    public Dump(Path journal, Filter filter, boolean json, Consumer<String> log) {
        this.filter = filter;
        this.json = json;
        wanted = filter.names().stream().map(Symbols::canonical).collect(Collectors.toSet());
        filter.kinds().forEach(kind -> templates.add(template(kind)));
        entries = Entries.open(
                journal,
                mark -> mark.timeNs() < filter.times().first()
                        || mark.inputs() < filter.inputs().first()
                        || mark.outputs() < filter.outputs().first());
        glossary = new Glossary(journal, log);
        for (String name : wanted) {
            keys.add(Symbols.key(name));
            glossary.names().learn(name);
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
                            || entries.timeNs() - Arrears.DEADLINE_NS
                                    > filter.times().last()));
            Decoded message =
                    passes(output) ? glossary.decoder().decode(entries).unstamped() : null;
            message = message == null || wanted.isEmpty() ? message : message.about(wanted);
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
        CloseHelper.closeAll(entries, glossary);
    }

    private boolean passes(boolean output) {
        return filter.times().has(entries.timeNs())
                && filter.inputs().has(entries.input())
                && (output
                        ? filter.outputs().has(entries.outputs())
                        : filter.outputs().equals(Span.ALL))
                && (templates.isEmpty() || templates.contains(entries.templateId()))
                && (keys.isEmpty() || !TickFields.isTick(entries) || keys.contains(TickFields.key(entries)));
    }

    private String text(Decoded message, boolean output) {
        return TIME.format(Instant.ofEpochSecond(0, entries.timeNs()))
                + (output ? " out " + entries.outputs() + " of " : " in ") + entries.input() + " " + message.text();
    }

    private String json(Decoded message, boolean output) {
        return Json.of(Json.object(
                "time", TIME.format(Instant.ofEpochSecond(0, entries.timeNs())),
                "direction", output ? "out" : "in",
                "sequence", output ? entries.outputs() : entries.input(),
                "input", entries.input(),
                "record", entries.record(),
                "kind", message.kind(),
                "message", message.fields()));
    }

    private static int template(String kind) {
        Map<String, Integer> kinds = Decoder.kinds();
        Integer template = kinds.get(kind.toLowerCase(Locale.ROOT));
        if (template == null) {
            throw new BadInputException(
                    "there is no kind " + Printable.quoted(kind),
                    Keys.suggest(kind, kinds.keySet(), "use one of " + String.join(", ", kinds.keySet())));
        }
        return template;
    }
}
