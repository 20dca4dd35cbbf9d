package io.levelwire.engine.futures;

import io.levelwire.codecs.sbe.DisruptionDecoder;
import io.levelwire.codecs.sbe.DisruptionEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.price.Instruments;
import java.time.LocalDate;
import org.agrona.MutableDirectBuffer;

/** Marks a day as disrupted for a root or for one contract, so that a roll step due on it is deferred. */
public record Disruption(LocalDate date, String symbol) implements Input {
    public Disruption {
        Fields.date(date);
        symbol = Fields.symbol(symbol);
    }

    public void applyTo(Instruments instruments) {
        instruments.get(symbol).markDisrupted(date);
    }

    public static Disruption decode(Message message) {
        return message.read(new DisruptionDecoder(), in -> new Disruption(Fields.date(in.date()), in.symbol()));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        return new DisruptionEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .date(Fields.epochDay(date))
                .symbol(symbol)
                .limit();
    }
}
