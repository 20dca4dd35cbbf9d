package io.levelwire.engine.rig;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Input;
import java.util.function.Function;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/** Messages as bytes, for tests that cut or change them. */
public final class Wire {
    private Wire() {}

    public static byte[] bytes(Input input) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        int length = input.encode(buffer);
        return bytes(buffer, 0, length);
    }

    public static byte[] bytes(DirectBuffer buffer, int offset, int length) {
        byte[] bytes = new byte[length];
        buffer.getBytes(offset, bytes);
        return bytes;
    }

    public static byte[] trade(long timeNs, String symbol, String price) {
        return tick(out -> out.trade(timeNs, Symbols.key(symbol), price(price)));
    }

    public static byte[] quote(long timeNs, String symbol, String bid, String ask) {
        return tick(out -> out.quote(timeNs, Symbols.key(symbol), price(bid), price(ask)));
    }

    public static byte[] fx(long timeNs, String pair, String last, String bid, String ask) {
        return tick(out -> out.fxRate(timeNs, Symbols.key(pair), rate(last), rate(bid), rate(ask)));
    }

    public static byte[] clock(long timeNs, boolean history) {
        return tick(out -> out.clock(timeNs, history));
    }

    private static byte[] tick(Function<TickWriter, Integer> encoder) {
        TickWriter writer = new TickWriter();
        return bytes(writer.buffer(), 0, encoder.apply(writer));
    }

    private static long price(String field) {
        return Notation.scaled(field, Prices.DECIMALS);
    }

    private static long rate(String field) {
        return Notation.scaled(field, Prices.RATE_DECIMALS);
    }
}
