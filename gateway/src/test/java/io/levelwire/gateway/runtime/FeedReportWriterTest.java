package io.levelwire.gateway.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.FeedReportDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import java.util.List;
import org.agrona.ExpandableArrayBuffer;
import org.junit.jupiter.api.Test;

class FeedReportWriterTest {
    @Test
    void aRefusedControlInputIsNotReportedToFeeds() {
        Engine engine = new Engine((buffer, offset, length) -> {});
        ExpandableArrayBuffer bytes = new ExpandableArrayBuffer();
        engine.onControl(bytes, 0, new Start(1, TimeSource.FEED).encode(bytes));
        engine.onControl(bytes, 0, 3);
        engine.onMarketData(bytes, 0, 3);

        Engine restored = Engine.restore(engine.snapshot(), (buffer, offset, length) -> {});
        FeedReportWriter writer = new FeedReportWriter(0, 1);
        writer.write(restored, List.of());

        assertThat(restored.refusalCount()).isEqualTo(2);
        assertThat(new FeedReportDecoder()
                        .wrapAndApplyHeader(writer.buffer(), 0, new MessageHeaderDecoder())
                        .refusals())
                .isEqualTo(1);
    }
}
