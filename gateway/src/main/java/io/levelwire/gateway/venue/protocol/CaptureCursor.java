package io.levelwire.gateway.venue.protocol;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.capture.CaptureFile;
import io.levelwire.gateway.venue.capture.DamagedDatagramException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One file of a replay, at its current packet. It is open only while its packets are due, so a replay can have thousands. */
final class CaptureCursor implements AutoCloseable {
    private final Path path;
    private final Venue venue;
    private final ProblemReport problems;
    private final long size;
    private final VenuePacket packet = new VenuePacket();
    private @Nullable CaptureFile file;
    private @Nullable String damage;
    private boolean hasEnded;

    CaptureCursor(Path path, Venue venue, ProblemReport problems) {
        this.path = path;
        this.venue = venue;
        this.problems = problems;
        size = path.toFile().length();
    }

    /** Moves to the next packet, or to the first if the file is not open. Returns false at the end. */
    boolean advance() {
        CaptureFile open = file == null ? open() : file;
        damage = null;
        try {
            if (open.next(packet)) {
                return true;
            }
        } catch (DamagedDatagramException e) {
            damage = e.getMessage();
            return true;
        } catch (EOFException e) {
            problems.warning(place() + ": the file is cut short here; what comes before has been read");
        } catch (MalformedPacketException e) {
            throw new BadInputException(
                    place() + ": " + e.getMessage(),
                    "the file cannot be read from here on, so copy or capture it again");
        } catch (IOException e) {
            throw new EnvironmentException("cannot read " + place(), "check the disk", e);
        }
        if (open.incompleteDatagrams() > 0) {
            problems.warning(FileLocation.of(path) + ": left out " + open.incompleteDatagrams()
                    + " fragmented datagrams that are not whole");
        }
        hasEnded = true;
        close();
        return false;
    }

    /** Closes the file at its first packet, unless it is a pipe, which cannot be read again. */
    void suspend() {
        if (Files.isRegularFile(path)) {
            close();
        }
    }

    /** Opens a suspended file again. Returns false if it has lost its packets meanwhile. */
    boolean resume() {
        return file != null || advance();
    }

    Path path() {
        return path;
    }

    VenuePacket packet() {
        return packet;
    }

    /** Returns why the current packet's bytes are not there, or null if they are. */
    @Nullable
    String damage() {
        return damage;
    }

    long packetNumber() {
        return file == null ? 0 : file.packetNumber();
    }

    /** Returns the file's name and the packet's number, for a message. */
    String place() {
        return FileLocation.of(path)
                + (file != null && file.format() != null ? ", record " : ", packet ")
                + packetNumber();
    }

    long size() {
        return size;
    }

    long bytesRead() {
        return hasEnded ? size : file == null ? 0 : Math.min(size, file.bytesRead());
    }

    @Override
    public void close() {
        if (file != null) {
            file.close();
            file = null;
        }
    }

    private CaptureFile open() {
        CaptureFile open = CaptureFile.open(
                path, Stream.concat(Stream.of(venue), Venues.all().stream()).toArray(Venue[]::new));
        file = open;
        Venue format = open.format();
        if (format != null && !format.protocol().equals(venue.protocol())) {
            throw new BadInputException(
                    FileLocation.of(path) + ", record 1: this is not " + venue.protocol() + ", and looks like "
                            + format.protocol(),
                    "give --protocol " + format.protocol());
        }
        return open;
    }
}
