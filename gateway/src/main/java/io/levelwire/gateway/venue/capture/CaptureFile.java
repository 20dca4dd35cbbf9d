package io.levelwire.gateway.venue.capture;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.PacketSource;
import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.VenuePacket;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The packets of a pcap or pcapng file, or of a file in a venue's own format. It may be compressed; its content tells its kind. */
public final class CaptureFile implements PacketSource, AutoCloseable {
    private static final int HEAD_BYTES = 512;

    private final CaptureInput input;
    private final PacketSource packets;
    private final @Nullable Venue format;
    private long records;

    private CaptureFile(CaptureInput input, PacketSource packets, @Nullable Venue format) {
        this.input = input;
        this.packets = packets;
        this.format = format;
    }

    /**
     * Opens a capture, or a file of the first of these venues that recognises it.
     *
     * @throws BadInputException if it is neither, or cannot be read
     */
    public static CaptureFile open(Path file, Venue... venues) {
        return openIfKnown(file, List.of(venues))
                .orElseThrow(() -> new BadInputException(
                        file,
                        "this is neither pcap nor pcapng, nor a venue's own file",
                        "give a capture, which may be in gzip or Zstandard"));
    }

    /** The same, but a readable file of another kind gives nothing. */
    public static Optional<CaptureFile> openIfKnown(Path file, List<Venue> venues) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file, "this is a folder", "name the files in it");
        }
        try {
            CaptureInput input = CaptureInput.open(file);
            Optional<CaptureFile> known = Optional.empty();
            try {
                known = recognise(input, venues);
                return known;
            } finally {
                if (known.isEmpty()) {
                    input.close();
                }
            }
        } catch (NoSuchFileException e) {
            throw new BadInputException(file, "there is no such file", "check the path");
        } catch (AccessDeniedException e) {
            throw new BadInputException(file, "this may not be read", "check its permissions");
        } catch (EOFException e) {
            throw new BadInputException(file, "the file is empty, or is cut before its first packet", "copy it again");
        } catch (ZipException | MalformedPacketException e) {
            throw new BadInputException(
                    file, "the start of the file cannot be read: " + e.getMessage(), "copy it again");
        } catch (IOException e) {
            throw new EnvironmentException("cannot read " + file, "check the path and the disk", e);
        }
    }

    private static Optional<CaptureFile> recognise(CaptureInput input, List<Venue> venues) throws IOException {
        if (input.isAtEnd()) {
            throw new EOFException();
        }
        byte[] head = input.peek(HEAD_BYTES);
        int magic = head.length < Integer.BYTES ? 0 : ByteBuffer.wrap(head).getInt();
        if (magic == PcapngReader.SECTION_HEADER || PcapReader.hasMagic(magic)) {
            FrameReader frames = magic == PcapngReader.SECTION_HEADER ? new PcapngReader(input) : new PcapReader(input);
            return Optional.of(new CaptureFile(input, new DatagramReader(frames, input.buffer()), null));
        }
        return venues.stream()
                .filter(venue -> venue.recognisesFile(head))
                .findFirst()
                .flatMap(venue -> venue.readFile(input).map(packets -> new CaptureFile(input, packets, venue)));
    }

    /**
     * {@inheritDoc}
     *
     * @throws DamagedDatagramException after which it may be called again. The packet has the datagram's address, port and time
     */
    @Override
    public boolean next(VenuePacket packet) throws IOException {
        records++;
        return packets.next(packet);
    }

    /** Returns the venue in whose own format the file is, or null for pcap and pcapng. */
    public @Nullable Venue format() {
        return format;
    }

    /** Returns the number of the packet or record that was last read or tried, from 1. Frames of every kind count. */
    public long packetNumber() {
        return packets instanceof DatagramReader datagrams ? datagrams.frameNumber() : records;
    }

    /** Returns how many fragmented datagrams lack a fragment so far. */
    public long incompleteDatagrams() {
        return packets instanceof DatagramReader datagrams ? datagrams.incompleteDatagrams() : 0;
    }

    /** Returns how much of the file has been read, before decompression. */
    public long bytesRead() {
        return input.fileBytesRead();
    }

    @Override
    public void close() {
        try {
            input.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
