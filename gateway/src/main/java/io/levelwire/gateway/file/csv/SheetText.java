package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.FileLocation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Iterator;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;

/**
 * A sheet as tab-separated UTF-8, so that everything that reads CSV reads workbooks too. Line N is the sheet's row N.
 * Text cells are quoted, and numbers, dates and flags are not.
 */
final class SheetText extends InputStream {
    static final char SEPARATOR = '\t';

    private static final int MAX_ROWS = 1 << 20;

    private final Path file;
    private final ReadableWorkbook workbook;
    private final SheetCells cells;
    private final Iterator<org.dhatim.fastexcel.reader.Row> rows;

    /** The byte-order mark spares the pass that detects an encoding. */
    private ByteBuffer pending = StandardCharsets.UTF_8.encode("\uFEFF");

    private int line;

    SheetText(FilePart sheet) throws IOException {
        file = sheet.file();
        boolean awaitsCalculation;
        try (ZipArchive zip = new ZipArchive(file)) {
            awaitsCalculation = WorkbookFile.awaitsCalculation(zip);
            workbook = WorkbookFile.open(file, zip);
        }
        cells = new SheetCells(workbook.isDate1904(), awaitsCalculation);
        try {
            rows = workbook.findSheet(sheet.name()).orElseThrow().openStream().iterator();
        } catch (IOException | RuntimeException e) {
            workbook.close();
            throw WorkbookFile.unreadable(FileLocation.of(file), e);
        }
    }

    @Override
    public int read() {
        return pending.hasRemaining() || nextRow() ? Byte.toUnsignedInt(pending.get()) : -1;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
        if (length > 0 && !pending.hasRemaining() && !nextRow()) {
            return -1;
        }
        int count = Math.min(length, pending.remaining());
        pending.get(buffer, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }

    private boolean nextRow() {
        try {
            if (!rows.hasNext()) {
                return false;
            }
            var row = rows.next();
            int number = Math.max(line + 1, Math.min(row.getRowNum(), MAX_ROWS));
            StringBuilder text = new StringBuilder("\n".repeat(number - line - 1));
            int filled = text.length();
            int limit = filled + CheckedText.MAX_LINE_CHARS;
            for (int i = 0; i < row.getCellCount() && filled <= limit; i++) {
                Cell cell = row.getCell(i);
                String value = cell == null ? "" : cells.text(cell);
                filled = value.isEmpty() ? filled : text.length() + value.length();
                text.append(value).append(SEPARATOR);
            }
            text.setLength(filled);
            pending = ByteBuffer.wrap(text.append('\n').toString().getBytes(StandardCharsets.UTF_8));
            line = number;
            return true;
        } catch (RuntimeException e) {
            throw WorkbookFile.unreadable(new FileLocation(file, line + 1L), e);
        }
    }
}
