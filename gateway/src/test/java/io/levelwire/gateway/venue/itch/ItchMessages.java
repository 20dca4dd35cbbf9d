package io.levelwire.gateway.venue.itch;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;

/** Builds simulated ITCH messages of one stock, and MoldUDP64 packets. Prices have four decimals. */
public final class ItchMessages {
    private final int locate;
    private final String symbol;
    private long sinceMidnightNs = LocalTime.of(9, 30).toNanoOfDay();

    public ItchMessages(int locate, String symbol) {
        this.locate = locate;
        this.symbol = symbol;
    }

    /** Sets the time in New York of the messages that follow, which is 09:30 at first. */
    public ItchMessages at(LocalTime time) {
        sinceMidnightNs = time.toNanoOfDay();
        return this;
    }

    public byte[] systemEvent(char code) {
        return start('S', 12).putShort(1, (short) 0).put((byte) code).array();
    }

    public byte[] directory() {
        return start('R', 39).put(padded(symbol, 8)).array();
    }

    public byte[] tradingAction(char state) {
        return start('H', 25).put(padded(symbol, 8)).put((byte) state).array();
    }

    /** Returns an Add Order, whose side is B or S. */
    public byte[] add(long order, char side, int shares, int price) {
        return start('A', 36)
                .putLong(order)
                .put((byte) side)
                .putInt(shares)
                .put(padded(symbol, 8))
                .putInt(price)
                .array();
    }

    public byte[] execute(long order, int shares) {
        return start('E', 31).putLong(order).putInt(shares).array();
    }

    public byte[] executeAt(long order, int shares, int price, boolean isPrintable) {
        return start('C', 36)
                .putLong(order)
                .putInt(shares)
                .putLong(0)
                .put((byte) (isPrintable ? 'Y' : 'N'))
                .putInt(price)
                .array();
    }

    public byte[] cancel(long order, int shares) {
        return start('X', 23).putLong(order).putInt(shares).array();
    }

    public byte[] delete(long order) {
        return start('D', 19).putLong(order).array();
    }

    public byte[] replace(long order, long newOrder, int shares, int price) {
        return start('U', 35)
                .putLong(order)
                .putLong(newOrder)
                .putInt(shares)
                .putInt(price)
                .array();
    }

    /** Returns a trade against an order that was not displayed. */
    public byte[] trade(int shares, int price) {
        return start('P', 44)
                .putLong(0)
                .put((byte) 'B')
                .putInt(shares)
                .put(padded(symbol, 8))
                .putInt(price)
                .array();
    }

    /** Returns a Cross Trade, whose type is O for the open and C for the close. */
    public byte[] cross(char type, long shares, int price) {
        return start('Q', 40)
                .putLong(shares)
                .put(padded(symbol, 8))
                .putInt(price)
                .putLong(0)
                .put((byte) type)
                .array();
    }

    public byte[] bust() {
        return start('B', 19).array();
    }

    /** Returns a MoldUDP64 packet. One without messages is a heartbeat. */
    public static byte[] packet(String session, long sequence, byte[]... messages) {
        byte[] body = file(messages);
        return ByteBuffer.allocate(20 + body.length)
                .put(padded(session, 10))
                .putLong(sequence)
                .putShort((short) messages.length)
                .put(body)
                .array();
    }

    public static byte[] endOfSession(String session, long nextSequence) {
        return ByteBuffer.wrap(packet(session, nextSequence))
                .putShort(18, (short) -1)
                .array();
    }

    /** Returns what a re-request server answers: at most so many of the session's messages, of which the first has number 1. */
    public static byte[] answer(byte[] request, List<byte[]> messages, int most) {
        ByteBuffer fields = ByteBuffer.wrap(request);
        int from = (int) fields.getLong(10) - 1;
        int to = Math.min(messages.size(), from + Math.min(most, fields.getShort(18) & 0xffff));
        return packet(
                new String(request, 0, 10, US_ASCII),
                from + 1L,
                messages.subList(from, to).toArray(byte[][]::new));
    }

    /** Returns messages as Nasdaq's files hold them. */
    public static byte[] file(byte[]... messages) {
        ByteBuffer bytes = ByteBuffer.allocate(
                Arrays.stream(messages).mapToInt(message -> 2 + message.length).sum());
        for (byte[] message : messages) {
            bytes.putShort((short) message.length).put(message);
        }
        return bytes.array();
    }

    private ByteBuffer start(char type, int length) {
        return ByteBuffer.allocate(length)
                .put((byte) type)
                .putShort((short) locate)
                .putLong(sinceMidnightNs);
    }

    private static byte[] padded(String text, int length) {
        return (text + " ".repeat(length - text.length())).getBytes(US_ASCII);
    }
}
