package io.levelwire.gateway.venue;

/** Decodes one protocol's packets into a {@link VenueOutput}. Once its books are warm it allocates nothing. Not thread-safe. */
public interface VenueHandler {
    /**
     * Takes a packet of any line, in the order of arrival.
     *
     * @throws MalformedPacketException if it is not valid. The handler stays usable, and no price of that packet goes out
     */
    void onPacket(VenuePacket packet);

    /** Gives up the missing packets that have been awaited too long. The time is on the clock of {@link VenuePacket#arrivalNs}. */
    default void onTime(long nowNs) {}

    /** Ends the input: gives up what is missing, and decodes the packets that were waiting for it. */
    default void finish() {}
}
