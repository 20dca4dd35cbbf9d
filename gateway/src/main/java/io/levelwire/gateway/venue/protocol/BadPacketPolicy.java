package io.levelwire.gateway.venue.protocol;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenuePacket;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Tells damage from other traffic among the packets that a handler refuses. An address and port that has a valid packet is the
 * venue's, and a bad packet there is damage. One that has none carries something else, such as NTP. If none has one, the protocol is wrong.
 */
final class BadPacketPolicy {
    /** After so many packets without a valid one, the rest is not read. */
    private static final int WRONG_PROTOCOL_PACKETS = 100_000;

    private static final int MAX_DESTINATIONS = 65_536;

    /** The refused packets of a destination that has had no valid one: the first, and their count. */
    private static final class RefusedPackets {
        final String message;
        final @Nullable Venue resembled;
        long count;

        RefusedPackets(String message, @Nullable Venue resembled) {
            this.message = message;
            this.resembled = resembled;
        }
    }

    private final Venue venue;
    private final boolean skips;
    private final VenueCounters counters;
    private final ProblemReport problems;
    private final LongHashSet valid = new LongHashSet();
    private final Map<Long, RefusedPackets> refused = new LinkedHashMap<>();
    private long otherPackets;
    private boolean hasWarned;

    BadPacketPolicy(Venue venue, boolean skips, VenueCounters counters, ProblemReport problems) {
        this.venue = venue;
        this.skips = skips;
        this.counters = counters;
        this.problems = problems;
    }

    void onValid(VenuePacket packet) {
        long destination = destination(packet);
        if (valid.size() < MAX_DESTINATIONS && valid.add(destination)) {
            RefusedPackets before = refused.remove(destination);
            if (before != null) {
                otherPackets -= before.count;
                onDamage(before.message, before.resembled, before.count);
            }
        }
    }

    void onRefused(CaptureCursor cursor, String cause) {
        VenuePacket packet = cursor.packet();
        long destination = destination(packet);
        if (packet.kind() == VenuePacket.Kind.FILE_RECORD || valid.contains(destination)) {
            onDamage(cursor.place() + ": " + cause, resembled(cursor), 1);
            return;
        }
        RefusedPackets before = refused.get(destination);
        if (before == null && refused.size() < MAX_DESTINATIONS) {
            before = new RefusedPackets(cursor.place() + ": " + cause, resembled(cursor));
            refused.put(destination, before);
        }
        if (before != null) {
            before.count++;
        }
        if (++otherPackets >= WRONG_PROTOCOL_PACKETS && valid.isEmpty()) {
            finish();
        }
    }

    /** Reports the packets of the destinations that had no valid one. */
    void finish() {
        if (refused.isEmpty()) {
            return;
        }
        RefusedPackets example = refused.values().stream()
                .filter(packets -> packets.resembled != null)
                .findFirst()
                .orElse(refused.values().iterator().next());
        if (valid.isEmpty()) {
            throw refusal(
                    example.message + ", and no packet is valid " + venue.protocol(),
                    example.resembled,
                    "check --protocol, and that the capture holds whole packets");
        }
        problems.warning(String.format(
                Locale.ROOT,
                "left out %s to addresses that have no valid %s, such as %s%s",
                ReplaySummary.count(otherPackets, "packet"),
                venue.protocol(),
                example.message,
                example.resembled == null ? "" : "; it looks like " + example.resembled.protocol()));
    }

    private void onDamage(String message, @Nullable Venue resembled, long count) {
        counters.add(VenueCounter.BAD_PACKETS, count);
        if (!skips) {
            throw refusal(message, resembled, "give --skip-bad-packets to treat such packets as lost");
        }
        if (!hasWarned) {
            hasWarned = true;
            problems.warning(message + "; it is left out, and further bad packets are only counted");
        }
    }

    private static BadInputException refusal(String message, @Nullable Venue resembled, String remedy) {
        return new BadInputException(
                message,
                resembled == null
                        ? remedy
                        : "it looks like " + resembled.protocol() + ", so give --protocol " + resembled.protocol());
    }

    private @Nullable Venue resembled(CaptureCursor cursor) {
        return cursor.damage() != null || cursor.packet().kind() == VenuePacket.Kind.FILE_RECORD
                ? null
                : Venues.recognising(cursor.packet())
                        .filter(other -> !other.protocol().equals(venue.protocol()))
                        .orElse(null);
    }

    private static long destination(VenuePacket packet) {
        return (Integer.toUnsignedLong(packet.address()) << 16) | packet.port();
    }
}
