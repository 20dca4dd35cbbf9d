package io.levelwire.engine.input;

import io.levelwire.codecs.sbe.EndOfDayDecoder;
import io.levelwire.codecs.sbe.EndOfDayEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import java.time.LocalDate;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Says that a feed has nothing more to send. In feed time, each day in progress then runs to its cut-off.
 *
 * @param date a day to end as well, in every time zone; null for none
 */
public record EndOfDay(@Nullable LocalDate date) implements Input {
    public static EndOfDay decode(InputMessage message) {
        return message.read(new EndOfDayDecoder(), in -> new EndOfDay(InputFields.optionalDate(in.date())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        return new EndOfDayEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .date(InputFields.epochDay(date))
                .limit();
    }
}
