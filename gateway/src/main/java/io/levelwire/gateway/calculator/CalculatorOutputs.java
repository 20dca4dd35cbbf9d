package io.levelwire.gateway.calculator;

import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.Remedies;
import io.levelwire.gateway.error.SafeText;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Takes the engine's outputs: passes them to the listener, and keeps what must be thrown once the engine has returned. */
final class CalculatorOutputs implements OutputSink {
    final List<String> problemLines = new ArrayList<>();
    final ProblemReport problems = new ProblemReport(problemLines::add);

    /** Whether the input in hand has left a refusal or a listener's failure. */
    boolean hasFault;

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final RefusalDecoder refusal = new RefusalDecoder();
    private @Nullable LevelView view;
    private boolean isOpen;
    private @Nullable String refused;
    private @Nullable RuntimeException listenerFailure;

    /** Ends the loading, whose refusals are the loader's to report. */
    void open() {
        isOpen = true;
    }

    void listen(LevelListener listener, Engine engine) {
        LevelView fresh = new LevelView(listener);
        int next = 0;
        do {
            next = engine.directory().repeat(next, (buffer, offset, length) -> fresh.onRefresh(buffer, offset));
        } while (next != 0);
        view = fresh;
    }

    @Override
    public void onOutput(DirectBuffer buffer, int offset, int length) {
        if (isOpen && header.wrap(buffer, offset).templateId() == RefusalDecoder.TEMPLATE_ID) {
            onRefusal(refusal.wrapAndApplyHeader(buffer, offset, header));
        }
        if (view != null) {
            try {
                view.onOutput(buffer, offset, length);
            } catch (RuntimeException e) {
                // Thrown through the engine, it would leave an input half applied.
                listenerFailure = listenerFailure == null ? e : listenerFailure;
                hasFault = true;
            }
        }
    }

    /** Returns the fault of the input in hand, and forgets it. */
    RuntimeException takeFault(String input) {
        RuntimeException fault =
                listenerFailure != null ? listenerFailure : new CalculatorException(input + " is refused: " + refused);
        hasFault = false;
        listenerFailure = null;
        refused = null;
        return fault;
    }

    /** A refusal with a date is of a day's calculation, which the input in hand has only set off. */
    private void onRefusal(RefusalDecoder message) {
        boolean isDated = message.date() != RefusalDecoder.dateNullValue();
        String text = SafeText.of(message.text()) + "; " + Remedies.of(message.reason());
        if (!isDated && message.subject() == message.stamp().input()) {
            refused = text;
            hasFault = true;
        } else {
            problems.error((isDated ? LocalDate.ofEpochDay(message.date()) + ": " : "") + text);
        }
    }
}
