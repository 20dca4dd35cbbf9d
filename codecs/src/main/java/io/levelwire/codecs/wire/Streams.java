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

    /** Subscribers' requests for outputs that they have missed, on a channel of their own. */
    public static final int RETRANSMIT_REQUESTS = 1006;

    /** Those outputs and the replies to the requests, on the channel of the levels. */
    public static final int RETRANSMISSIONS = 1007;

    /** The most outputs that one request may ask for. */
    public static final int MAX_RETRANSMIT_COUNT = 10_000;

    /** What an appliance has journaled, for its feeds. */
    public static final int FEED_REPORTS = 1008;

    /** Subscribers' requests for baskets, on the channel of {@link #RETRANSMIT_REQUESTS}. */
    public static final int BASKET_REQUESTS = 1009;

    /** The replies to them, on the channel of the levels. */
    public static final int BASKETS = 1010;

    /** The longest market data message and the longest output, in bytes. Either fits one Ethernet frame. */
    public static final int MAX_MESSAGE_LENGTH = 1280;

    private Streams() {}
}
