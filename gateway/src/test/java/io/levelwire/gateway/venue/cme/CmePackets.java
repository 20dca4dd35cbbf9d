package io.levelwire.gateway.venue.cme;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;

/**
 * Builds one simulated MDP 3.0 packet of schema version 9. Prices are as on the wire, before the display factor. Entries of one
 * template that follow each other share a message, and every message has the packet's time.
 *
 * <pre>
 * CmePackets.packet(1, timeNs).future(7, "ESZ5", 2015, 12, "0.01", 10).bytes();
 * CmePackets.packet(2, timeNs).book(7, 1, BID, NEW, 1, "207800").trade(7, 2, "207825", 3).endOfEvent().bytes();
 * CmePackets.packet(1, timeNs).snapshot(2, 7, 2, List.of("207800"), List.of()).bytes();
 * </pre>
 */
public final class CmePackets {
    public static final char BID = '0';
    public static final char OFFER = '1';
    public static final int NEW = 0;
    public static final int CHANGE = 1;
    public static final int DELETE = 2;
    public static final int DELETE_THRU = 3;
    public static final int DELETE_FROM = 4;
    public static final int OVERLAY = 5;
    public static final int HALTED = 2;
    public static final int OPEN = 17;

    private final ByteBuffer bytes = ByteBuffer.allocate(8192).order(ByteOrder.LITTLE_ENDIAN);
    private final long timeNs;
    private int end = 12;
    private int message;
    private int indicator;
    /** The template of the message that further entries join, or 0. */
    private int openTemplate;

    private CmePackets(long sequence, long timeNs) {
        this.timeNs = timeNs;
        bytes.putInt(0, (int) sequence).putLong(4, timeNs);
    }

    public static CmePackets packet(long sequence, long timeNs) {
        return new CmePackets(sequence, timeNs);
    }

    /** Adds a future's definition as the incremental feed has it. Its group and asset are its symbol's first two letters. */
    public CmePackets future(int id, String symbol, int year, int month, String displayFactor, int depth) {
        int at = begin(54, 216, 0);
        bytes.putInt(at + 1, -1).put(at + 5, (byte) 'A').putLong(at + 6, timeNs);
        byte[] root = symbol.substring(0, 2).getBytes(US_ASCII);
        bytes.put(at + 23, root).put(at + 29, root).put(at + 35, symbol.getBytes(US_ASCII));
        bytes.putInt(at + 55, id).putShort(at + 71, (short) year).put(at + 73, (byte) month);
        bytes.putLong(at + 99, mantissa(displayFactor));
        group(9, 0);
        int feedType = group(4, 1);
        bytes.put(feedType, "GBX".getBytes(US_ASCII)).put(feedType + 3, (byte) depth);
        group(4, 0);
        group(5, 0);
        return this;
    }

    /** Marks the last definition as one of the definition feed, whose loop has this many. */
    public CmePackets replayed(int total) {
        bytes.putInt(message + 11, total);
        return this;
    }

    public CmePackets book(int id, long rptSeq, char type, int action, int level, String price) {
        int at = entry(46, id, rptSeq, price, 1);
        bytes.put(at + 24, (byte) level).put(at + 25, (byte) action).put(at + 26, (byte) type);
        return this;
    }

    public CmePackets trade(int id, long rptSeq, String price, int size) {
        entry(48, id, rptSeq, price, size);
        return this;
    }

    public CmePackets bust(int id, long rptSeq, String price) {
        bytes.put(entry(48, id, rptSeq, price, 1) + 25, (byte) DELETE);
        return this;
    }

    /** Adds a trade summary's entry with an update action and an {@code MDTradeEntryID}, which is null if it is -1. */
    public CmePackets tradeEntry(int id, long rptSeq, String price, int action, int tradeId) {
        int at = entry(48, id, rptSeq, price, 1);
        bytes.put(at + 25, (byte) action).putInt(at + 26, tradeId);
        return this;
    }

    /** Adds a settlement, which is final if bit 0 of its flags is set. */
    public CmePackets settlement(int id, long rptSeq, LocalDate date, String price, int flags) {
        int at = entry(49, id, rptSeq, price, 0);
        bytes.putShort(at + 20, (short) date.toEpochDay())
                .put(at + 22, (byte) flags)
                .put(at + 24, (byte) '6');
        return this;
    }

    public CmePackets status(int id, int status, int haltReason) {
        int at = begin(30, 30, 26);
        bytes.putLong(at, timeNs)
                .putInt(at + 20, id)
                .put(at + 27, (byte) status)
                .put(at + 28, (byte) haltReason);
        return this;
    }

    /** Adds the status of a group, or of one asset of it if that is not empty. */
    public CmePackets groupStatus(String group, String asset, int status) {
        status(Integer.MAX_VALUE, status, 0);
        bytes.put(message + 18, group.getBytes(US_ASCII)).put(message + 24, asset.getBytes(US_ASCII));
        return this;
    }

    /** Adds an open instrument's book as it was after the incremental packet {@code lastSequence}, best prices first. */
    public CmePackets snapshot(long lastSequence, int id, long rptSeq, List<String> bids, List<String> offers) {
        int at = begin(52, 59, 0);
        bytes.putInt(at, (int) lastSequence)
                .putInt(at + 4, 1)
                .putInt(at + 8, id)
                .putInt(at + 12, (int) rptSeq);
        bytes.putLong(at + 16, timeNs).put(at + 34, (byte) OPEN);
        int entry = group(22, bids.size() + offers.size());
        for (int i = 0; i < bids.size() + offers.size(); i++, entry += 22) {
            boolean isBid = i < bids.size();
            int index = isBid ? i : i - bids.size();
            bytes.putLong(entry, mantissa((isBid ? bids : offers).get(index))).putInt(entry + 8, 1);
            bytes.put(entry + 16, (byte) (index + 1)).put(entry + 21, (byte) (isBid ? BID : OFFER));
        }
        return this;
    }

    public CmePackets channelReset() {
        bytes.putLong(begin(4, 9, 8), timeNs);
        group(2, 1);
        return this;
    }

    public CmePackets heartbeat() {
        return emptyMessage(12, 0);
    }

    /** Adds a message of any template whose block is all zeros. */
    public CmePackets emptyMessage(int template, int blockLength) {
        begin(template, blockLength, 0);
        return this;
    }

    /** Marks the last message as the end of an exchange event, at which quotes go out. */
    public CmePackets endOfEvent() {
        bytes.put(indicator, (byte) 0x80);
        openTemplate = 0;
        return this;
    }

    public byte[] bytes() {
        return Arrays.copyOf(bytes.array(), end);
    }

    private int entry(int template, int id, long rptSeq, String price, int size) {
        // Books and trades end in a group of orders, which stays empty.
        int orders = template == 49 ? 0 : 8;
        if (openTemplate != template) {
            bytes.putLong(begin(template, 11, 8), timeNs);
            group(32, 0);
            extend(orders);
            openTemplate = template;
        }
        bytes.put(message + 23, (byte) (bytes.get(message + 23) + 1));
        int at = extend(32) - orders;
        bytes.putLong(at, mantissa(price))
                .putInt(at + 8, size)
                .putInt(at + 12, id)
                .putInt(at + 16, (int) rptSeq);
        if (orders > 0) {
            bytes.putShort(end - orders, (short) (template == 46 ? 24 : 16));
        }
        return at;
    }

    private int begin(int template, int blockLength, int indicatorOffset) {
        message = end;
        openTemplate = 0;
        indicator = message + 10 + indicatorOffset;
        bytes.putShort(message + 2, (short) blockLength).putShort(message + 4, (short) template);
        bytes.putShort(message + 6, (short) 1).putShort(message + 8, (short) 9);
        return extend(10 + blockLength) + 10;
    }

    private int group(int entryLength, int count) {
        bytes.putShort(end, (short) entryLength).put(end + 2, (byte) count);
        return extend(3 + entryLength * count) + 3;
    }

    private int extend(int length) {
        end += length;
        bytes.putShort(message, (short) (end - message));
        return end - length;
    }

    private static long mantissa(String number) {
        return new BigDecimal(number).movePointRight(9).longValueExact();
    }
}
