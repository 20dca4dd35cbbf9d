package io.levelwire.engine.futures;

import io.levelwire.codecs.sbe.DisruptionDecoder;
import io.levelwire.codecs.sbe.DisruptionEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.refdata.InstrumentRegistry;
import java.time.LocalDate;
import org.agrona.MutableDirectBuffer;

/** Marks a day as disrupted for a root or for one contract, so that a roll step due on it is deferred. */
public record MarketDisruption(LocalDate date, String symbol) implements Input {
    public MarketDisruption {
        InputFields.date(date);
        symbol = InputFields.symbol(symbol);
    }

    public void applyTo(InstrumentRegistry instruments) {
        instruments.get(symbol).markDisrupted(date);
    }

    public static MarketDisruption decode(InputMessage message) {
        return message.read(
                new DisruptionDecoder(), in -> new MarketDisruption(InputFields.date(in.date()), in.symbol()));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        return new DisruptionEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .date(InputFields.epochDay(date))
                .symbol(symbol)
                .limit();
    }
}
