package io.levelwire.gateway.venue.protocol;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.b3.B3Venue;
import io.levelwire.gateway.venue.cme.CmeVenue;
import io.levelwire.gateway.venue.dbn.DbnVenue;
import io.levelwire.gateway.venue.itch.ItchVenue;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The protocols that {@code --protocol} can name. */
public final class Venues {
    private static final List<Venue> ALL = list();

    private Venues() {}

    private static List<Venue> list() {
        List<Venue> venues = new ArrayList<>();
        venues.add(new CmeVenue());

        venues.add(new B3Venue());

        venues.add(new ItchVenue());

        venues.add(new DbnVenue());

        return List.copyOf(venues);
    }

    public static List<Venue> all() {
        return ALL;
    }

    /** Returns the venue of a protocol's name, in any case. */
    public static Venue named(String protocol) {
        return ALL.stream()
                .filter(venue -> venue.protocol().equalsIgnoreCase(protocol))
                .findFirst()
                .orElseThrow(() ->
                        new BadInputException(SafeText.quoted(protocol) + " is no protocol", "give one of " + names()));
    }

    /** Returns the protocols' names, for a message. */
    public static String names() {
        return ALL.stream().map(Venue::protocol).collect(Collectors.joining(", "));
    }

    /** Returns the first venue in whose protocol a packet is well formed. */
    public static Optional<Venue> recognising(VenuePacket packet) {
        return ALL.stream().filter(venue -> venue.recognises(packet)).findFirst();
    }
}
