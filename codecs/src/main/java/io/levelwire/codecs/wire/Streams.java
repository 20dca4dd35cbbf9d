package io.levelwire.codecs.wire;

/** The Aeron streams of an appliance. */
public final class Streams {
    /** Market data into the appliance. */
    public static final int MARKET_DATA = 1001;

    /** Sequenced outputs and heartbeats. */
    public static final int LEVELS = 1002;

    /** The directory with the latest levels, repeated for late joiners and for subscribers that lost messages. */
    public static final int REFRESH = 1003;

    /** Operator commands, on a channel of their own. */
    public static final int COMMANDS = 1004;

    /** Their acknowledgements, on the same channel. */
    public static final int REPLIES = 1005;

    /** The longest market data message and the longest output, in bytes. Either fits one Ethernet frame. */
    public static final int MAX_MESSAGE_LENGTH = 1280;

    private Streams() {}
}
