package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Locale;

/**
 * What can hold one table: a whole file, a file in a zip archive, or a workbook's sheet.
 *
 * @param name the sheet's, or that of the file in the archive
 */
record FilePart(Path file, Kind kind, String name) {
    enum Kind {
        WHOLE,
        ZIPPED,
        SHEET
    }

    private static final int HEAD_BYTES = 1 << 20;

    /** Returns the parts of a file, of which there is at least one. Its content decides, not its name. */
    static List<FilePart> all(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            if (!attributes.isRegularFile()) {
                // Looking ahead opens the file again, which would take rows out of a pipe.
                throw new BadInputException(
                        file,
                        attributes.isDirectory()
                                ? "this is a folder, not a file"
                                : "this is a pipe or device, not a file",
                        "name a saved file");
            }
            byte[] head = head(file, 4);
            if (FileBytes.startsWith(head, 0xD0, 0xCF, 0x11, 0xE0)) {
                throw compoundFile(file);
            }
            return FileBytes.startsWith(head, 'P', 'K', 3, 4) || FileBytes.startsWith(head, 'P', 'K', 5, 6)
                    ? packed(file)
                    : List.of(new FilePart(file, Kind.WHOLE, ""));
        } catch (IOException e) {
            throw FileBytes.explain(FileLocation.of(file), e);
        }
    }

    /** Tells whether the part has the file's name, as the sheet {@code Actions} of {@code actions-2025.xlsx} does. */
    boolean isNamedAsFile() {
        String own = stem(baseName());
        String outer = stem(String.valueOf(file.getFileName()));
        return outer.equals(own) || outer.startsWith(own + "-");
    }

    /** Tells whether the part is named as further rows of another, as {@code closes-2} is of {@code closes}. */
    boolean continues(FilePart other) {
        return stem(baseName()).startsWith(stem(other.baseName()) + "-");
    }

    /** Returns the name without the folders of an archive. */
    String baseName() {
        return kind == Kind.ZIPPED ? name.substring(name.lastIndexOf('/') + 1) : name;
    }

    private static String stem(String name) {
        return name.strip().toLowerCase(Locale.ROOT).replaceFirst("(\\.[a-z]+)+$", "");
    }

    private static List<FilePart> packed(Path file) throws IOException {
        try (ZipArchive zip = new ZipArchive(file)) {
            List<String> names = zip.names();
            if (names.contains("xl/workbook.bin") || (names.contains("mimetype") && names.contains("content.xml"))) {
                throw new BadInputException(
                        file, "this is an .xlsb or .ods workbook, which is not read", WorkbookFile.REMEDY);
            }
            boolean isWorkbook = names.stream().anyMatch("[Content_Types].xml"::equalsIgnoreCase);
            List<String> found = isWorkbook ? WorkbookFile.checkedSheets(file, zip) : names;
            if (found.isEmpty()) {
                throw new BadInputException(
                        file,
                        isWorkbook ? "the workbook has no visible sheet" : "the zip archive is empty",
                        "check that this is the right file");
            }
            return found.stream()
                    .map(name -> new FilePart(file, isWorkbook ? Kind.SHEET : Kind.ZIPPED, name))
                    .toList();
        }
    }

    /** Old workbooks and encrypted new ones are both compound files. Their directory, at either end, tells which. */
    private static BadInputException compoundFile(Path file) throws IOException {
        String ends = new String(head(file, HEAD_BYTES), StandardCharsets.UTF_16LE);
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(Math.max(0, Files.size(file) - HEAD_BYTES) & ~1L);
            ends += new String(in.readNBytes(HEAD_BYTES), StandardCharsets.UTF_16LE);
        }
        return ends.contains("EncryptedPackage")
                ? new BadInputException(file, "the workbook is encrypted", "save a copy without a password")
                : new BadInputException(
                        file, "this is an old .xls workbook (Excel 97-2003), which is not read", WorkbookFile.REMEDY);
    }

    private static byte[] head(Path file, int count) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(count);
        }
    }
}
