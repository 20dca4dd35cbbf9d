package io.levelwire.gateway.venue.protocol;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.capture.CaptureFile;
import io.levelwire.gateway.venue.capture.DamagedDatagramException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Tells a file's protocol from its first packets. It leaves a pipe alone, since that can be read only once. */
public final class ProtocolDetection {
    private static final int SAMPLED_PACKETS = 1000;

    private ProtocolDetection() {}

    /** Tells whether a file starts as pcap, as pcapng or as a venue's own file. */
    public static boolean isCapture(Path file) {
        try {
            Optional<CaptureFile> capture =
                    Files.isRegularFile(file) ? CaptureFile.openIfKnown(file, Venues.all()) : Optional.empty();
            capture.ifPresent(CaptureFile::close);
            return capture.isPresent();
        } catch (BadInputException e) {
            // The reader of its own kind will take it, or say what is wrong.
            return false;
        }
    }

    /** Returns the venue whose format the file has, or in whose protocol most of its first packets are well formed. */
    public static Optional<Venue> venueOf(Path file) {
        if (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)) {
            return Optional.empty();
        }
        Map<Venue, Integer> votes = new LinkedHashMap<>();
        try (CaptureFile capture = CaptureFile.open(file, Venues.all().toArray(Venue[]::new))) {
            if (capture.format() != null) {
                return Optional.of(capture.format());
            }
            VenuePacket packet = new VenuePacket();
            for (int i = 0; i < SAMPLED_PACKETS; i++) {
                try {
                    if (!capture.next(packet)) {
                        break;
                    }
                    Venues.recognising(packet).ifPresent(venue -> votes.merge(venue, 1, Integer::sum));
                } catch (DamagedDatagramException e) {
                    // It has no vote.
                } catch (IOException | MalformedPacketException e) {
                    // The replay reports this, with the packet's number.
                    break;
                }
            }
        }
        return votes.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
    }
}
