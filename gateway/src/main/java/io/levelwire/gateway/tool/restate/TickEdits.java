package io.levelwire.gateway.tool.restate;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalEntry;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Sequencer;
import io.levelwire.gateway.sequencer.TickFields;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.agrona.concurrent.UnsafeBuffer;

/** Corrected ticks. Whatever takes a numbered tick's place keeps its number, so that no gap opens. */
final class TickEdits {
    /** What makes two ticks the same one. */
    record Identity(int template, long key, long timeNs) {
        static Identity of(JournalEntry tick) {
            return new Identity(tick.templateId(), TickFields.key(tick), TickFields.timeNs(tick));
        }
    }

    private final Sequencer sequencer;
    private final Map<Identity, List<MessageCopy>> replacements = new HashMap<>();
    private final Deque<MessageCopy> additions;
    private final TickWriter writer = new TickWriter();

    /** Reads ahead in the journal, to tell the rows that replace a tick from those that are new. */
    TickEdits(Path journal, List<MessageCopy> rows, Sequencer sequencer) {
        this.sequencer = sequencer;
        Map<Identity, List<MessageCopy>> byIdentity = rows.stream().collect(Collectors.groupingBy(Identity::of));
        if (!rows.isEmpty()) {
            long from = sequencer.engine().inputCount();
            try (JournalCursor entries = JournalCursor.open(journal, mark -> mark.inputs() <= from)) {
                while (entries.next()) {
                    if (entries.input() > from && TickFields.isTick(entries)) {
                        replacements.computeIfAbsent(Identity.of(entries), byIdentity::get);
                    }
                }
            }
        }
        additions = rows.stream()
                .filter(row -> !replacements.containsKey(Identity.of(row)))
                .collect(Collectors.toCollection(ArrayDeque::new));
    }

    /** Sends the new ticks that are earlier than a time. */
    void addBefore(long timeNs) {
        while (!additions.isEmpty() && TickFields.timeNs(additions.element()) < timeNs) {
            sequencer.clock(TickFields.timeNs(additions.element()), false);
            send(additions.remove().bytes());
        }
    }

    boolean replaces(JournalEntry tick) {
        return replacements.containsKey(Identity.of(tick));
    }

    /** Returns how many new ticks have not been sent. */
    int left() {
        return additions.size();
    }

    /** Sends a tick of the journal, or what replaces it. */
    void pass(JournalEntry tick) {
        List<MessageCopy> rows = replacements.isEmpty() ? null : replacements.replace(Identity.of(tick), List.of());
        if (rows == null) {
            sequencer.market(tick.buffer(), tick.offset(), tick.length());
            sequencer.process();
        } else if (rows.isEmpty()) {
            drop(tick);
        } else {
            send(TickFields.numberedAs(tick, rows.get(0).bytes()));
            rows.stream().skip(1).forEach(row -> send(row.bytes()));
        }
    }

    /** Sends a quote without news in a tick's place. */
    void drop(JournalEntry tick) {
        int length = writer.quote(sequencer.engine().timeNs(), TickFields.key(tick), Prices.NO_NEWS, Prices.NO_NEWS);
        send(TickFields.numberedAs(
                tick,
                MessageCopy.of(EntryKind.MARKET, writer.buffer(), 0, length).bytes()));
    }

    private void send(byte[] message) {
        sequencer.market(new UnsafeBuffer(message), 0, message.length);
        sequencer.process();
    }
}
