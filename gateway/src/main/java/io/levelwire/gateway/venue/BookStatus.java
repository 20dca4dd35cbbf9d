package io.levelwire.gateway.venue;

/** What a gap in a venue's packets has done to an instrument. */
public enum BookStatus {
    /** Packets are lost, and its book and last trade are unknown. */
    UNKNOWN,
    /** Its book is known again, but a trade may have been lost. */
    REBUILT,
    /** It turned out that the gap had nothing for it, or all of the gap has been recovered. */
    INTACT
}
