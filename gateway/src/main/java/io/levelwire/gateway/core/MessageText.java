package io.levelwire.gateway.core;

import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.ConstituentsDecoder;
import io.levelwire.codecs.sbe.DirectoryDecoder;
import io.levelwire.codecs.sbe.DivisorChangeDecoder;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.LevelsDecoder;
import io.levelwire.codecs.sbe.LeverageDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.RollWeightsDecoder;
import io.levelwire.gateway.table.Printable;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageDecoderFlyweight;

/** Shows an output as one line of text. */
final class MessageText {
    private static final List<Supplier<MessageDecoderFlyweight>> OUTPUTS = List.of(
            DirectoryDecoder::new,
            LevelsDecoder::new,
            IndexCloseDecoder::new,
            RollWeightsDecoder::new,
            RefusalDecoder::new,
            AlarmDecoder::new,
            AcknowledgementDecoder::new,
            LeverageDecoder::new,
            DivisorChangeDecoder::new,
            ConstituentsDecoder::new);

    private MessageText() {}

    static String of(DirectBuffer buffer, int offset, int length) {
        byte[] bytes = new byte[length];
        buffer.getBytes(offset, bytes);
        try {
            MessageHeaderDecoder header = new MessageHeaderDecoder().wrap(new UnsafeBuffer(bytes), 0);
            for (Supplier<MessageDecoderFlyweight> candidate : OUTPUTS) {
                MessageDecoderFlyweight decoder = candidate.get();
                if (decoder.sbeTemplateId() == header.templateId()) {
                    decoder.wrap(header.buffer(), header.encodedLength(), header.blockLength(), header.version());
                    return Printable.of(decoder.toString().replaceFirst("\\(sbeTemplateId=[^)]*\\):", " "));
                }
            }
            return HexFormat.of().formatHex(bytes);
        } catch (IndexOutOfBoundsException e) {
            return HexFormat.of().formatHex(bytes);
        }
    }
}
