package io.levelwire.gateway.access;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What a key may do. The ordinals are in a cluster's log. */
public enum KeyRole {
    /** Sends commands, and market data to a cluster. */
    OPERATOR,
    /** Sends market data to a cluster. */
    FEED,
    /** What a cluster's nodes connect to their leader with. */
    NODE;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns the role that a word names. */
    public static Optional<KeyRole> of(String word) {
        return Arrays.stream(values()).filter(role -> role.word().equals(word)).findFirst();
    }
}
