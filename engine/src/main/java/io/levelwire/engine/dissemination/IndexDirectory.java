package io.levelwire.engine.dissemination;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.codecs.sbe.DirectoryEncoder;
import io.levelwire.codecs.sbe.HeartbeatEncoder;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.engine.output.OutputWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Tells subscribers which indices there are and where each stands. Nothing here allocates per message. */
public final class IndexDirectory {
    /** An index with its texts encoded once. */
    private static final class Entry {
        final LevelPublisher publisher;
        final byte[] id;
        final byte[] name;
        final byte[] currency;
        final byte[] timeZone;
        final long intervalNs;

        Entry(IndexTerms terms, LevelPublisher publisher) {
            this.publisher = publisher;
            id = padded(terms.id(), DirectoryEncoder.EntriesEncoder.idLength());
            name = padded(terms.name(), DirectoryEncoder.EntriesEncoder.nameLength());
            currency = padded(terms.currency(), DirectoryEncoder.EntriesEncoder.currencyLength());
            timeZone = padded(terms.hours().timeZone(), DirectoryEncoder.EntriesEncoder.timeZoneLength());
            intervalNs = terms.cadence().intervalNs();
        }
    }

    private final List<Entry> entries = new ArrayList<>();
    private final DirectoryEncoder directory = new DirectoryEncoder();
    private final HeartbeatEncoder heartbeat = new HeartbeatEncoder();
    private final OutputWriter outputs;

    public IndexDirectory(OutputWriter outputs) {
        this.outputs = outputs;
    }

    public void add(IndexTerms terms, LevelPublisher publisher) {
        entries.add(new Entry(terms, publisher));
    }

    /** Publishes the entry of the index that was added last. */
    public void announceLatest() {
        outputs.send(encode(entries.size() - 1, entries.size()));
    }

    /** Gives an entry new terms, and publishes it. */
    public void announce(int ordinal, IndexTerms terms) {
        entries.set(ordinal, new Entry(terms, entries.get(ordinal).publisher));
        outputs.send(encode(ordinal, ordinal + 1));
    }

    /** Repeats one message's worth of entries. Returns where the next begins, which is 0 after the last. */
    public int repeat(int from, OutputSink sink) {
        int to = Math.min(from + outputs.layout().entriesThatFit(DirectoryEncoder.TEMPLATE_ID), entries.size());
        outputs.repeat(encode(from, to), sink);
        return to == entries.size() ? 0 : to;
    }

    /** Repeats the latest stamp. */
    public void heartbeat(OutputSink sink, boolean stopping) {
        outputs.repeat(outputs.begin(heartbeat).indexCount(entries.size()).stopping(InputFields.flag(stopping)), sink);
    }

    private DirectoryEncoder encode(int from, int to) {
        DirectoryEncoder.EntriesEncoder out =
                outputs.begin(directory).indexCount(entries.size()).entriesCount(to - from);
        for (int i = from; i < to; i++) {
            Entry entry = entries.get(i);
            out.next()
                    .putId(entry.id, 0)
                    .putName(entry.name, 0)
                    .putCurrency(entry.currency, 0)
                    .putTimeZone(entry.timeZone, 0);
            entry.publisher.published.put(out.intervalNs(entry.intervalNs));
        }
        return directory;
    }

    private static byte[] padded(String text, int length) {
        return Arrays.copyOf(text.getBytes(UTF_8), length);
    }
}
