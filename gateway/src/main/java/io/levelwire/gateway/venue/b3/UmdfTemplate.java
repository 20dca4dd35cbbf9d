package io.levelwire.gateway.venue.b3;

import java.util.Arrays;

/** The templates that are read, and where the fields that most of them have are in their blocks. */
enum UmdfTemplate {
    // Id, shortest block, and the offsets of the event indicator, the time and the instrument's sequence number.
    SEQUENCE_RESET(1, 0, -1, -1, -1),
    HEARTBEAT(2, 4, -1, -1, -1),
    SECURITY_STATUS(3, 36, 8, 24, 32),
    OLD_DEFINITION(4, 216, -1, -1, -1),
    NEWS(5, 9, 8, -1, -1),
    EMPTY_BOOK(9, 20, 8, 12, -1),
    GROUP_PHASE(10, 32, 8, 24, -1),
    CHANNEL_RESET(11, 12, 0, 4, -1),
    DEFINITION(12, 216, -1, -1, -1),
    OPENING_PRICE(15, 42, 8, 30, 38),
    THEORETICAL_OPENING_PRICE(16, 40, 8, 28, 36),
    CLOSING_PRICE(17, 36, 8, 24, 32),
    AUCTION_IMBALANCE(19, 32, 8, 20, 28),
    OLD_PRICE_BAND(20, 48, 8, 36, 44),
    QUANTITY_BAND(21, 40, 8, 28, 36),
    PRICE_BAND(22, 48, 8, 36, 44),
    HIGH_PRICE(24, 32, 8, 20, 28),
    LOW_PRICE(25, 32, 8, 20, 28),
    LAST_TRADE_PRICE(27, 54, 8, 42, 50),
    SETTLEMENT_PRICE(28, 35, 8, 20, 31),
    OPEN_INTEREST(29, 32, 8, 20, 28),
    SNAPSHOT_HEADER(30, 32, -1, -1, -1),
    ORDER(50, 64, 8, 56, 52),
    DELETE_ORDER(51, 44, 8, 32, 40),
    MASS_DELETE(52, 28, 8, 16, 24),
    TRADE(53, 56, 8, 44, 52),
    FORWARD_TRADE(54, 54, 8, 42, 50),
    EXECUTION_SUMMARY(55, 64, -1, 56, 52),
    EXECUTION_STATISTICS(56, 52, 8, 40, 48),
    TRADE_BUST(57, 48, 8, 36, 44),
    INSTRUMENT_STATUS(58, 28, 8, 16, 24),
    SNAPSHOT_ORDERS(71, 8, -1, -1, -1),
    UNKNOWN(0, 0, -1, -1, -1);

    private static final UmdfTemplate[] BY_ID = new UmdfTemplate[SNAPSHOT_ORDERS.id + 1];

    static {
        Arrays.fill(BY_ID, UNKNOWN);
        for (UmdfTemplate template : values()) {
            BY_ID[template.id] = template;
        }
    }

    final int id;
    final int shortestBlock;
    final int indicatorAt;
    final int timeAt;
    final int rptSeqAt;

    UmdfTemplate(int id, int shortestBlock, int indicatorAt, int timeAt, int rptSeqAt) {
        this.id = id;
        this.shortestBlock = shortestBlock;
        this.indicatorAt = indicatorAt;
        this.timeAt = timeAt;
        this.rptSeqAt = rptSeqAt;
    }

    static UmdfTemplate of(int id) {
        return id < BY_ID.length ? BY_ID[id] : UNKNOWN;
    }
}
