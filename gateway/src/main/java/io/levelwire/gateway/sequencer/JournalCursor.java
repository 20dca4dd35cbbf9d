package io.levelwire.gateway.sequencer;

import io.levelwire.codecs.sbe.ClockDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.sbe.StampDecoder;
import io.levelwire.codecs.sbe.StartDecoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.input.Start;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalEntry;
import io.levelwire.gateway.journal.JournalPosition;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.journal.JournalSearch;
import io.levelwire.gateway.journal.SeekMarker;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A reader that can start anywhere, and knows each entry's sequence numbers and time. It needs no engine, and can follow a writer. */
public final class JournalCursor extends JournalReader {
    private static final int BODY = MessageHeaderDecoder.ENCODED_LENGTH;

    private final StampDecoder stamp = new StampDecoder();

    private long inputs;
    private long outputs;
    private long input;
    private long timeNs;

    private boolean feedTime;

    private JournalCursor(Path journal, JournalPosition position) {
        super(journal, position);
    }

    /** Opens a journal at or before the last seek marker that passes a test. */
    public static JournalCursor open(Path journal, Predicate<SeekMarker> isBefore) {
        return new JournalCursor(journal, JournalSearch.find(journal, isBefore));
    }

    /** Returns the operator's command that an entry holds, if it holds one that can be read. */
    public static @Nullable OperatorCommand command(JournalEntry entry) {
        if (entry.kind() != EntryKind.CONTROL || entry.templateId() != OperatorCommandDecoder.TEMPLATE_ID) {
            return null;
        }
        try {
            return OperatorCommand.decode(new InputMessage(entry.buffer(), entry.offset(), entry.length()));
        } catch (RefusalException unreadable) {
            return null;
        }
    }

    /** Moves to the next entry. Returns false at the present end. */
    @Override
    public boolean next() {
        if (!super.next()) {
            return false;
        }
        SeekMarker marker = seekMarker();
        if (marker != null) {
            inputs = marker.inputs();
            outputs = marker.outputs();
            feedTime = marker.feedTime();
            timeNs = marker.timeNs();
        }
        if (kind() == EntryKind.OUTPUT) {
            outputs = stamp.wrap(buffer(), offset() + BODY).sequence();
            input = stamp.input();
            timeNs = stamp.time();
        } else {
            onInput();
        }
        return true;
    }

    /** Returns the number of this input, or of the one that caused this output. */
    public long input() {
        return input;
    }

    /** Returns how many inputs there are up to here. */
    public long inputs() {
        return inputs;
    }

    /** Returns how many outputs there are up to here, which for an output is its number. */
    public long outputs() {
        return outputs;
    }

    /** Returns the engine's time, or in feed time a tick's own. */
    public long timeNs() {
        return timeNs;
    }

    public boolean isFeedTime() {
        return feedTime;
    }

    private void onInput() {
        long skipped = SkippedInputs.subjectOf(this);
        input = skipped != 0 ? skipped : ++inputs;
        int template = templateId();
        if (template == StartDecoder.TEMPLATE_ID && input == 1) {
            feedTime =
                    Start.decode(new InputMessage(buffer(), offset(), length())).timeSource() == TimeSource.FEED;
        } else if (template == ClockDecoder.TEMPLATE_ID
                ? feedTime || kind() == EntryKind.CONTROL
                : feedTime && TickFields.isTick(this)) {
            timeNs = TickFields.timeNs(this);
        }
    }
}
