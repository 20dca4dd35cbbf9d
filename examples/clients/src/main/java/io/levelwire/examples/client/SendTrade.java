package io.levelwire.examples.client;

import io.levelwire.codecs.client.FeedPublisher;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Sends one trade. Its arguments are the media driver's directory, a time such as 2025-06-04T14:00:00Z, a symbol and a price. */
public final class SendTrade {
    private static final int SOURCE = 255;

    private SendTrade() {}

    public static void main(String[] arguments) {
        long timeNs = ChronoUnit.NANOS.between(Instant.EPOCH, Instant.parse(arguments[1]));
        long instrument = Symbols.key(arguments[2]);
        long price =
                new BigDecimal(arguments[3]).scaleByPowerOfTen(Prices.DECIMALS).longValueExact();

        try (FeedPublisher feed = FeedPublisher.connect(Path.of(arguments[0]), Duration.ofSeconds(10))) {
            // Numbered, from where the journal ends, so that a tick which is sent again applies once.
            TickWriter writer = new TickWriter(SOURCE, feed.journaled(SOURCE) + 1);
            // In feed time, a large step in time needs a Clock message first. In wall time the message is ignored.
            feed.send(writer.buffer(), writer.clock(timeNs, false));
            feed.send(writer.buffer(), writer.trade(timeNs, instrument, price));
            feed.flush();
        }
    }
}
