package io.levelwire.gateway.error;

import io.levelwire.codecs.sbe.RefusalReason;

/** What a user can do about each kind of refusal. */
public final class Remedies {
    private Remedies() {}

    /** Returns a clause without a full stop. */
    public static String of(RefusalReason reason) {
        return switch (reason) {
            case NO_PRICE -> "add the price to closes.csv, or check the symbol and the date";
            case OUTSIDE_CALENDAR -> "define a [[calendar]] that covers the date";
            case TOO_LATE -> "give it a date that is still to be calculated";
            case LIMIT -> "split the folder over several appliances";
            case MALFORMED, OVERSIZED, UNKNOWN_MESSAGE -> "check the sender against the schema";
            default -> "correct it";
        };
    }
}
