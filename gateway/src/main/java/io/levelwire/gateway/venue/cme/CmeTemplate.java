package io.levelwire.gateway.venue.cme;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.levelwire.gateway.venue.VenueOutput;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Where one template has the fields that the handler reads. No schema version from 5 to 13 moves any of them.
 *
 * @param blockNeeded the shortest block that holds them
 * @param entryNeeded the shortest entry that holds them, in the first group; 0 if that is not read
 * @param indicator the offset of {@code MatchEventIndicator} in the block
 * @param securityId the offset of {@code SecurityID} in an entry, which {@code RptSeq} follows
 * @param detail the offset of {@code MDPriceLevel} in an entry of a book or a snapshot, of {@code MDUpdateAction} in that of a
 *     trade, and of {@code DisplayFactor} in a definition's block
 * @param decimals of its prices and factors
 */
record CmeTemplate(
        Role role, int blockNeeded, int entryNeeded, int indicator, int securityId, int detail, int decimals) {
    /** What a template means to the handler. */
    enum Role {
        BOOK,
        TRADE,
        DAILY_STATISTICS,
        /** Its entries matter only because they advance {@code RptSeq}. */
        OTHER_ENTRIES,
        /** It matters only because it may end an event. */
        OTHER_EVENT,
        STATUS,
        CHANNEL_RESET,
        FUTURE_DEFINITION,
        OTHER_DEFINITION,
        SNAPSHOT,
        ORDER_SNAPSHOT
    }

    private static final int TRADE_IDS_SINCE_VERSION = 7;
    private static final int NULL_TRADE_ID = -1;
    private static final @Nullable CmeTemplate[] BY_ID = new CmeTemplate[70];

    static {
        BY_ID[4] = block(Role.CHANNEL_RESET, 9, 8);
        BY_ID[30] = block(Role.STATUS, 29, 26);
        BY_ID[32] = entries(Role.BOOK, 27, 12, 24, 7);
        BY_ID[46] = entries(Role.BOOK, 27, 12, 24, 9);
        BY_ID[64] = entries(Role.BOOK, 31, 16, 28, 9);
        BY_ID[42] = entries(Role.TRADE, 26, 12, 25, 7);
        BY_ID[48] = entries(Role.TRADE, 26, 12, 25, 9);
        BY_ID[65] = entries(Role.TRADE, 34, 16, 33, 9);
        BY_ID[33] = entries(Role.DAILY_STATISTICS, 25, 12, 0, 7);
        BY_ID[49] = entries(Role.DAILY_STATISTICS, 25, 12, 0, 9);
        BY_ID[34] = BY_ID[50] = otherEntries(24); // Limits and bands.
        BY_ID[35] = BY_ID[51] = otherEntries(8); // Session statistics.
        BY_ID[67] = otherEntries(16);
        BY_ID[36] = otherEntries(12); // The trade message that the trade summary replaced.
        BY_ID[37] = otherEntries(4); // Volume.
        BY_ID[66] = otherEntries(8);
        BY_ID[43] = BY_ID[47] = BY_ID[59] = BY_ID[62] = block(Role.OTHER_EVENT, 9, 8); // Orders and collateral.
        BY_ID[39] = block(Role.OTHER_EVENT, 32, 31); // A request for quotes.
        BY_ID[60] = block(Role.OTHER_EVENT, 21, 20); // A workup's status.
        BY_ID[27] = definition(Role.FUTURE_DEFINITION, 99, 7);
        BY_ID[54] = definition(Role.FUTURE_DEFINITION, 99, 9);
        BY_ID[29] = definition(Role.OTHER_DEFINITION, 102, 7); // Spreads.
        BY_ID[56] = definition(Role.OTHER_DEFINITION, 102, 9);
        BY_ID[41] = definition(Role.OTHER_DEFINITION, 127, 7); // Options.
        BY_ID[55] = definition(Role.OTHER_DEFINITION, 127, 9);
        BY_ID[57] = BY_ID[58] = definition(Role.OTHER_DEFINITION, 94, 9); // Fixed income and repos.
        BY_ID[63] = definition(Role.OTHER_DEFINITION, 97, 9); // FX.
        BY_ID[38] = new CmeTemplate(Role.SNAPSHOT, 35, 22, 0, 0, 16, 7);
        BY_ID[52] = new CmeTemplate(Role.SNAPSHOT, 35, 22, 0, 0, 16, 9);
        BY_ID[69] = new CmeTemplate(Role.SNAPSHOT, 35, 23, 0, 0, 20, 9);
        BY_ID[44] = BY_ID[53] = block(Role.ORDER_SNAPSHOT, 0, 0);
    }

    /** Returns the template of a message's header, or null for a heartbeat and any other that is skipped. */
    static @Nullable CmeTemplate of(long header) {
        int id = CmeFraming.templateId(header);
        return id < BY_ID.length ? BY_ID[id] : null;
    }

    boolean isDefinition() {
        return role == Role.FUTURE_DEFINITION || role == Role.OTHER_DEFINITION;
    }

    /** Tells whether its entries have an 8-byte size, which moves the fields after it. */
    boolean hasLongSize() {
        return securityId == 16;
    }

    /** Returns the price that starts an entry, with 9 decimals; {@link PriceLadder#EMPTY} if it is null. */
    long price(DirectBuffer buffer, int entry) {
        long mantissa = buffer.getLong(entry, LITTLE_ENDIAN);
        if (decimals == 9 || mantissa == PriceLadder.EMPTY) {
            return Math.max(mantissa, PriceScale.OUT_OF_RANGE);
        }
        return mantissa > Long.MAX_VALUE / 100 || mantissa < Long.MIN_VALUE / 100
                ? PriceScale.OUT_OF_RANGE
                : mantissa * 100;
    }

    /** Returns a trade's {@code MDTradeEntryID}, or {@link VenueOutput#NO_TRADE_ID}. */
    long tradeId(DirectBuffer buffer, int entry, int entryLength, int version) {
        int offset = hasLongSize() ? 28 : 26;
        int id = version < TRADE_IDS_SINCE_VERSION || entryLength < offset + Integer.BYTES
                ? NULL_TRADE_ID
                : buffer.getInt(entry + offset, LITTLE_ENDIAN);
        return id == NULL_TRADE_ID ? VenueOutput.NO_TRADE_ID : Integer.toUnsignedLong(id);
    }

    private static CmeTemplate block(Role role, int blockNeeded, int indicator) {
        return new CmeTemplate(role, blockNeeded, 0, indicator, 0, 0, 0);
    }

    private static CmeTemplate entries(Role role, int entryNeeded, int securityId, int detail, int decimals) {
        return new CmeTemplate(role, 9, entryNeeded, 8, securityId, detail, decimals);
    }

    private static CmeTemplate otherEntries(int securityId) {
        return entries(Role.OTHER_ENTRIES, securityId + 8, securityId, 0, 0);
    }

    private static CmeTemplate definition(Role role, int displayFactor, int decimals) {
        return new CmeTemplate(role, displayFactor + 8, 0, 0, 0, displayFactor, decimals);
    }
}
