package io.levelwire.examples.client;

import io.aeron.Aeron;
import io.aeron.Publication;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.codecs.wire.Symbols;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Sends one trade. Its arguments are the media driver's directory, a time such as 2025-06-04T14:00:00Z, a symbol and a price. */
public final class SendTrade {
    private SendTrade() {}

    public static void main(String[] arguments) {
        long timeNs = ChronoUnit.NANOS.between(Instant.EPOCH, Instant.parse(arguments[1]));
        long instrument = Symbols.key(arguments[2]);
        long price =
                new BigDecimal(arguments[3]).scaleByPowerOfTen(Prices.DECIMALS).longValueExact();
        TickWriter writer = new TickWriter();
        try (Aeron aeron = Aeron.connect(new Aeron.Context().aeronDirectoryName(arguments[0]));
                Publication market = aeron.addExclusivePublication("aeron:ipc", Streams.MARKET_DATA)) {
            // In feed time, a large step in time needs a Clock message first. In wall time the message is ignored.
            send(market, writer, writer.clock(timeNs, false));
            send(market, writer, writer.trade(timeNs, instrument, price));
        }
    }

    private static void send(Publication market, TickWriter writer, int length) {
        for (long deadlineNs = System.nanoTime() + 10_000_000_000L;
                market.offer(writer.buffer(), 0, length) < 0;
                Thread.onSpinWait()) {
            if (System.nanoTime() > deadlineNs) {
                throw new IllegalStateException("no appliance is taking market data");
            }
        }
    }
}
