package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.QueueLayout.DOCUMENT_HEADER_BYTES;
import static io.levelwire.gateway.journal.RecordFormat.ENTRIES_OFFSET;
import static io.levelwire.gateway.journal.RecordFormat.SEQUENCE_OFFSET;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import net.openhft.chronicle.wire.Wires;
import org.agrona.DirectBuffer;

/**
 * Walks the verified records of one queue file. Chronicle's tailer cannot be used: it trusts each document header, so
 * one flipped bit makes it skip a record or stop early.
 */
final class QueueFile implements AutoCloseable {
    /** In place of the previous record's number: take the first record's number as it is. */
    static final long UNKNOWN = -1;

    /** A read that races an append can see half of it. A document that stays wrong for this many reads is damaged. */
    private static final int ATTEMPTS = 3;

    private enum Found {
        RECORD,
        END,
        EOF_MARKER,
        DAMAGE
    }

    private final Path path;
    private final FileWindow window;
    private final CRC32C checksum = new CRC32C();
    private long record;
    private long firstRecord = UNKNOWN;
    private long recordStart;
    private long recordEnd;
    private long position;
    /** Chronicle's write position. A record starts here, so the file cannot end sooner. */
    private long lastPosition;

    private boolean headerSeen;
    private boolean sealed;
    private boolean endMark;
    private int entriesStart;
    private int entriesEnd;
    private String damage = "";

    QueueFile(Path path, long previousRecord) throws IOException {
        this.path = path;
        this.window = new FileWindow(path);
        this.record = previousRecord;
    }

    /** Tells whether Chronicle has finished creating a file: the header of its first document is written last. */
    static boolean isCreated(Path path) throws IOException {
        try (FileWindow start = new FileWindow(path)) {
            int offset = start.load(0, DOCUMENT_HEADER_BYTES);
            int header = offset < 0 ? Wires.NOT_INITIALIZED : start.buffer().getInt(offset, LITTLE_ENDIAN);
            return header != Wires.NOT_INITIALIZED && header != Wires.NOT_COMPLETE;
        }
    }

    /** Moves to the next record, or returns false at the present end of the file. */
    boolean next() throws IOException {
        Found found = read();
        for (int attempt = 0; found != Found.RECORD; attempt++) {
            if (attempt == ATTEMPTS) {
                throw damaged(damage + " at byte " + position);
            }
            // In this order: everything up to the write position was written before the document is read again.
            readLastPosition();
            found = read();
            if (found == Found.END || found == Found.EOF_MARKER) {
                if (isTruncated()) {
                    throw damaged("the file is truncated to " + window.fileBytes() + " bytes");
                }
                sealed = found == Found.EOF_MARKER;
                return false;
            }
        }
        return true;
    }

    /** Moves to the end, verifying only the first record and the last ones. */
    void skipToEnd() throws IOException {
        if (next()) {
            readLastPosition();
            if (lastPosition >= position) {
                position = lastPosition;
                record = UNKNOWN;
            }
            readToEnd();
        }
    }

    /** Moves to the end, verifying every record on the way. */
    void readToEnd() throws IOException {
        while (next()) {
            // Reading a record verifies it.
        }
    }

    /** Moves to where the given record is expected. The file's first record must have been read. */
    void seek(long offset, long nextRecord) {
        headerSeen = nextRecord != firstRecord;
        position = offset;
        record = nextRecord - 1;
        window.invalidate();
    }

    /** Returns the name that positions give the file. */
    String name() {
        return QueueLayout.nameOf(path);
    }

    long fileBytes() throws IOException {
        return window.fileBytes();
    }

    Path path() {
        return path;
    }

    /** Returns the number of the last record read. */
    long record() {
        return record;
    }

    /** Returns the number of the file's first record, once that has been read. */
    long firstRecord() {
        return firstRecord;
    }

    /** Returns where the document of the last record read starts, or 0. */
    long recordStart() {
        return recordStart;
    }

    long recordEnd() {
        return recordEnd;
    }

    /** Tells whether the last record read is the end mark of a clean close. */
    boolean isEndMark() {
        return endMark;
    }

    /** Returns where the next document starts. */
    long position() {
        return position;
    }

    /** Tells whether the end that was reached is Chronicle's EOF marker: the queue continues in a later file. */
    boolean sealed() {
        return sealed;
    }

    DirectBuffer buffer() {
        return window.buffer();
    }

    int entriesStart() {
        return entriesStart;
    }

    int entriesEnd() {
        return entriesEnd;
    }

    boolean isTruncated() throws IOException {
        return QueueLayout.isTruncated(window.fileBytes(), Math.max(lastPosition, recordStart));
    }

    /** Returns an exception that names the record that should come next. */
    DamagedJournalException damaged(String cause) {
        return new DamagedJournalException(Math.max(record, 0) + 1, path, cause);
    }

    @Override
    public void close() throws IOException {
        window.close();
    }

    private void readLastPosition() throws IOException {
        window.invalidate();
        int offset = window.load(QueueLayout.WRITE_POSITION_OFFSET, Long.BYTES);
        lastPosition = offset < 0 ? 0 : buffer().getLong(offset, LITTLE_ENDIAN);
        window.invalidate();
    }

    private Found read() throws IOException {
        while (true) {
            int offset = window.load(position, QueueLayout.METADATA_PREFIX_BYTES);
            if (offset < 0) {
                return damage("the file is truncated");
            }
            int header = buffer().getInt(offset, LITTLE_ENDIAN);
            if (header == Wires.NOT_INITIALIZED || header == Wires.END_OF_DATA) {
                if (position <= lastPosition) {
                    return damage("its document header is wiped");
                }
                return header == Wires.END_OF_DATA ? Found.EOF_MARKER : Found.END;
            }
            if (!QueueLayout.isMetadata(buffer(), offset)) {
                return readRecord(header);
            }
            position += DOCUMENT_HEADER_BYTES + RecordFormat.align(Wires.lengthOf(header));
        }
    }

    /** The header of a record's document has no flags, so it is the length. */
    private Found readRecord(int length) throws IOException {
        if (!RecordFormat.isValidLength(length)) {
            return damage("its document header is invalid");
        }
        int offset = window.load(position, DOCUMENT_HEADER_BYTES + length);
        if (offset < 0) {
            return damage("the file is truncated, or the record's length is wrong");
        }
        offset += DOCUMENT_HEADER_BYTES;
        if (!RecordFormat.checksumMatches(checksum, window, offset, length)) {
            return damage("its checksum does not match");
        }
        long sequence = buffer().getLong(offset + SEQUENCE_OFFSET, LITTLE_ENDIAN);
        if (record != UNKNOWN && sequence != record + 1) {
            return damage((headerSeen ? "record " : "a queue file is missing or misplaced: record ") + sequence
                    + " is in its place");
        }
        entriesStart = offset + ENTRIES_OFFSET;
        entriesEnd = offset + length;
        if (!headerSeen && !readHeader()) {
            return damage("the file does not begin with a journal header");
        }
        if (!entriesAreWellFormed()) {
            return damage("an entry is malformed");
        }
        firstRecord = headerSeen ? firstRecord : sequence;
        headerSeen = true;
        endMark = entriesStart < entriesEnd && RecordFormat.kind(buffer(), entriesStart) == RecordFormat.END_MARK;
        record = sequence;
        recordStart = position;
        position += DOCUMENT_HEADER_BYTES + length;
        recordEnd = position;
        return Found.RECORD;
    }

    private boolean readHeader() {
        int offset = entriesStart + Short.BYTES;
        if (offset + RecordFormat.HEADER_BYTES > entriesEnd
                || RecordFormat.kind(buffer(), entriesStart) != RecordFormat.HEADER
                || buffer().getLong(offset, LITTLE_ENDIAN) != RecordFormat.MAGIC) {
            return false;
        }
        int version = buffer().getInt(offset + Long.BYTES, LITTLE_ENDIAN);
        if (version > RecordFormat.VERSION) {
            throw new BadInputException(
                    FileLocation.of(path),
                    "the journal has format version " + version + ", and this build knows version "
                            + RecordFormat.VERSION,
                    "use a newer Levelwire");
        }
        entriesStart = offset + RecordFormat.HEADER_BYTES;
        return version == RecordFormat.VERSION;
    }

    private boolean entriesAreWellFormed() {
        DirectBuffer buffer = buffer();
        int offset = entriesStart;
        while (offset < entriesEnd && buffer.getByte(offset) != RecordFormat.PADDING) {
            int kind = RecordFormat.kind(buffer, offset);
            int messageOffset = offset + RecordFormat.tagBytes(buffer, offset);
            if (messageOffset > entriesEnd
                    || !RecordFormat.isValidEntry(kind, RecordFormat.messageBytes(buffer, offset))) {
                return false;
            }
            offset = messageOffset + RecordFormat.messageBytes(buffer, offset);
        }
        return offset <= entriesEnd && entriesEnd - offset < RecordFormat.ALIGNMENT;
    }

    private Found damage(String cause) {
        damage = cause;
        return Found.DAMAGE;
    }
}
