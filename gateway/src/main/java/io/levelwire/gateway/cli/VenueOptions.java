package io.levelwire.gateway.cli;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.protocol.ProtocolDetection;
import io.levelwire.gateway.venue.protocol.VenueRequest;
import io.levelwire.gateway.venue.protocol.Venues;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a command that reads an exchange's packets. */
final class VenueOptions {
    @Option(
            names = "--protocol",
            paramLabel = "P",
            description = "The exchange's protocol: cme-mdp3, b3-umdf, itch or dbn.")
    @Nullable
    String protocol;

    @Option(
            names = "--symbols",
            paramLabel = "FILE",
            description = "Name and select instruments, by CSV with id,symbol,display_factor.")
    @Nullable
    Path symbols;

    @Option(
            names = "--definitions",
            paramLabel = "FILE",
            description = "A capture that is read for its instruments' names only. May be repeated.")
    List<Path> definitions = new ArrayList<>();

    @Option(names = "--date", paramLabel = "D", description = "The trading date of ITCH, as in 2020-01-30.")
    @Nullable
    String date;

    @Option(
            names = "--skip-bad-packets",
            description = "Treat a malformed packet in a file as lost, and not as an error.")
    boolean skipBadPackets;

    /** Tells whether any of these options is given. */
    boolean isGiven() {
        return date != null || isGivenBesideDate();
    }

    boolean isGivenBesideDate() {
        return protocol != null || symbols != null || !definitions.isEmpty() || skipBadPackets;
    }

    /** Returns what the options ask for. They must name the protocol. */
    VenueRequest request() {
        if (protocol == null) {
            throw new BadInputException("--protocol is missing", "give one of " + Venues.names());
        }
        return request(Venues.named(protocol));
    }

    /** The same, but without --protocol a file's content gives it. */
    VenueRequest request(Path file) {
        return protocol != null
                ? request()
                : request(ProtocolDetection.venueOf(file)
                        .orElseThrow(() -> new BadInputException(
                                file,
                                "its protocol cannot be told from its start",
                                "give --protocol, one of " + Venues.names())));
    }

    VenueRequest request(Venue venue) {
        return new VenueRequest(venue, symbols, List.copyOf(definitions), tradingDate(), skipBadPackets);
    }

    @Nullable
    LocalDate tradingDate() {
        if (date == null) {
            return null;
        }
        String cause = "--date cannot be " + SafeText.quoted(date);
        try {
            LocalDate day = LocalDate.parse(
                    date, date.contains("-") ? DateTimeFormatter.ISO_LOCAL_DATE : DateTimeFormatter.BASIC_ISO_DATE);
            if (day.getYear() < 1970 || day.getYear() > 2099) {
                throw new BadInputException(cause, "give a date from 1970 to 2099");
            }
            return day;
        } catch (DateTimeParseException e) {
            throw new BadInputException(cause, "write it as in 2020-01-30");
        }
    }
}
