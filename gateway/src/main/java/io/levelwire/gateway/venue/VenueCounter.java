package io.levelwire.gateway.venue;

/** What a handler and its reader count. */
public enum VenueCounter {
    PACKETS("Packets read"),
    DUPLICATES("Packets that the other line had delivered"),
    BAD_PACKETS("Malformed packets"),
    GAPS("Gaps that neither line filled"),
    LOST("Sequence numbers in those gaps"),
    REQUESTS("Requests for missing messages"),
    REBUILDS("Books rebuilt from a snapshot"),
    RESETS("Channel resets and new sequence versions"),
    BOOK_OVERFLOWS("Books given up at a limit"),
    UNNAMED_MESSAGES("Messages of instruments without a name"),
    BAD_PRICES("Prices that a tick cannot carry"),
    TRADES("Trades"),
    QUOTES("Quotes"),
    HALTS("Halts and resumptions"),
    CLOSES("Closes"),
    BUSTS("Trade busts");

    private final String description;

    VenueCounter(String description) {
        this.description = description;
    }

    public String description() {
        return description;
    }
}
