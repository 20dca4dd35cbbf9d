package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.SafeText;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Opens an {@code .xlsx} workbook, within the limits of its unpacked size. */
final class WorkbookFile {
    static final String REMEDY = "save it as an Excel Workbook (.xlsx) or as CSV";

    private static final long MAX_BYTES = 1L << 30;

    /** Sheets are streamed, but the text that their cells share and the styles stay in memory. */
    private static final long MAX_RESIDENT_BYTES = 128L << 20;

    private static final Pattern RESIDENT = Pattern.compile("(?i)(.*/)?(sharedStrings|styles|workbook)[^/]*\\.xml");
    private static final Pattern STYLES = Pattern.compile("(?i)(.*/)?styles[^/]*\\.xml");
    private static final Pattern CALCULATE_ON_LOAD = Pattern.compile("fullCalcOnLoad=[\"'](1|true)");
    private static final String MAIN_PART = "xl/workbook.xml";

    private WorkbookFile() {}

    /** Checks the sizes and checksums, which the workbook's parser does not, and returns the visible sheets' names. */
    static List<String> checkedSheets(Path file, ZipArchive zip) throws IOException {
        long bytes = 0;
        for (String name : zip.names()) {
            long size = zip.unpackedBytes(name);
            bytes += Math.min(size, MAX_BYTES + 1);
            ZipArchive.requireWithin(file, "the workbook", bytes, MAX_BYTES, "save the sheet as CSV");
            if (RESIDENT.matcher(name).matches()) {
                ZipArchive.requireWithin(
                        file, "the workbook's text", size, MAX_RESIDENT_BYTES, "save the sheet as CSV");
            }
        }
        for (String name : zip.names()) {
            try (InputStream in = zip.open(name)) {
                in.transferTo(OutputStream.nullOutputStream());
            }
        }
        try (ReadableWorkbook workbook = open(file, zip)) {
            return workbook.getSheets()
                    .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                    .map(Sheet::getName)
                    .toList();
        }
    }

    static ReadableWorkbook open(Path file, ZipArchive zip) {
        boolean hasStyles = zip.names().stream().anyMatch(STYLES.asMatchPredicate());
        try {
            return new ReadableWorkbook(file.toFile(), new ReadingOptions(hasStyles, true));
        } catch (IOException | RuntimeException e) {
            throw unreadable(FileLocation.of(file), e);
        }
    }

    /** Tells whether the program that wrote the workbook left its formulas for a spreadsheet to calculate. */
    static boolean awaitsCalculation(ZipArchive zip) throws IOException {
        if (!zip.names().contains(MAIN_PART)) {
            return false;
        }
        try (InputStream in = zip.open(MAIN_PART)) {
            return CALCULATE_ON_LOAD
                    .matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8))
                    .find();
        }
    }

    /** The parser reports what it does not understand with unchecked exceptions of many classes. */
    static BadInputException unreadable(FileLocation location, Exception e) {
        return new BadInputException(
                location,
                "the workbook is damaged, or in a form that is not read, such as Strict Open XML ("
                        + SafeText.of(String.valueOf(e.getMessage())) + ")",
                "open it in a spreadsheet, and " + REMEDY);
    }
}
