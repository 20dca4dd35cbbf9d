package io.levelwire.gateway.tool.importing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.file.csv.TextFile;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;

/** Imports B3's historical quotations, daily or yearly. It reads the cash market's fixed-width records only. */
final class CotahistImport {
    private static final String HEADER = "00COTAHIST";
    private static final String CASH_MARKET = "010";
    private static final int RECORD_CHARS = 245;
    private static final Pattern DIGITS = Pattern.compile("[0-9]+");

    private final Path file;
    private final NavigableSet<LocalDate> dates = new TreeSet<>();
    private String record = "";
    private long line;
    private long taken;

    private CotahistImport(Path file) {
        this.file = file;
    }

    static boolean recognises(Path file) throws IOException {
        return FirstLines.of(file).stream().limit(1).anyMatch(line -> line.startsWith(HEADER));
    }

    /** Stages the file's closes and volumes, and returns a summary. */
    static String stage(Path file, StagedFolder staging) throws IOException {
        CotahistImport quotes = new CotahistImport(file);
        Path closes = staging.scratch();
        Path volumes = staging.scratch();
        try (Writer closesOut = Files.newBufferedWriter(closes);
                Writer volumesOut = Files.newBufferedWriter(volumes);
                Reader in = open(file)) {
            quotes.convert(
                    in,
                    new CsvOutput(closesOut, "date", "symbol", "price"),
                    new CsvOutput(volumesOut, "date", "symbol", "value", "quantity"));
            refuseSeveral(file);
        } catch (ZipException | EOFException e) {
            throw new BadInputException(file, "the archive is cut off or damaged", "download it again");
        }
        if (quotes.dates.isEmpty()) {
            throw new BadInputException(file, "it has no close of the cash market", "check that it is the right file");
        }
        String span = quotes.dates.first() + (quotes.dates.size() == 1 ? "" : "-to-" + quotes.dates.last());
        staging.add("closes-b3-" + span, ".csv", closes, Path.of(file + " (as closes)"));
        staging.add("volumes-b3-" + span, ".csv", volumes, file);
        return String.format(
                Locale.ROOT,
                "COTAHIST: %,d closes of the cash market, %s.",
                quotes.taken,
                span.replace("-to-", " to "));
    }

    private void convert(Reader in, CsvOutput closes, CsvOutput volumes) throws IOException {
        if (!next(in) || !record.startsWith(HEADER)) {
            throw new BadInputException(
                    file, "this archive holds no COTAHIST file", "unpack it, or save a spreadsheet as CSV");
        }
        while (next(in) && !record.startsWith("99")) {
            if (!record.startsWith("01") || record.length() != RECORD_CHARS) {
                throw problem("this is not a quotation record of " + RECORD_CHARS + " characters");
            }
            if (field(25, 27).equals(CASH_MARKET) && number(109, 121).signum() > 0) {
                take(closes, volumes);
            }
        }
        if (!record.startsWith("99") || record.length() < 42) {
            throw problem("the file ends without its trailer");
        }
        // Some years count the header and the trailer, and some do not.
        long announced = number(32, 42).longValue();
        if (announced != line && announced != line - 2) {
            throw problem("the trailer announces " + announced + " records, but there are " + line);
        }
        // Reading to the end also verifies an archive's checksum.
        while (next(in)) {
            if (!record.trim().isEmpty()) {
                throw problem("a record follows the trailer");
            }
        }
    }

    private void take(CsvOutput closes, CsvOutput volumes) {
        if (!field(53, 56).equals("R$")) {
            throw new BadInputException(
                    new FileLocation(file, line),
                    "the price is in " + SafeText.quoted(field(53, 56)) + ", not in reais",
                    "use files from July 1994 on");
        }
        BigDecimal sharesPerQuote = number(211, 217);
        if (sharesPerQuote.signum() == 0) {
            throw problem("the quotation factor is zero");
        }
        LocalDate date = date();
        BigDecimal price = number(109, 121).movePointLeft(2).divide(sharesPerQuote, MathContext.DECIMAL128);
        closes.plain(date.toString()).text(field(13, 24)).number(price).endRow();
        volumes.plain(date.toString())
                .text(field(13, 24))
                .number(number(171, 188).movePointLeft(2))
                .number(number(153, 170))
                .endRow();
        dates.add(date);
        taken++;
    }

    /** Reads a line, and refuses one that is too long before it has filled the memory. */
    private boolean next(Reader in) throws IOException {
        StringBuilder text = new StringBuilder(RECORD_CHARS);
        int c;
        while ((c = in.read()) >= 0 && c != '\n' && text.length() <= RECORD_CHARS) {
            if (c != '\r') {
                text.append((char) c);
            }
        }
        record = text.toString();
        boolean found = c >= 0 || !record.isEmpty();
        line += found ? 1 : 0;
        return found;
    }

    /** Positions are those of B3's layout: from 1, both included. */
    private String field(int first, int last) {
        return record.substring(first - 1, last).strip();
    }

    private BigDecimal number(int first, int last) {
        if (!DIGITS.matcher(record).region(first - 1, last).matches()) {
            throw problem("positions " + first + " to " + last + " are not a number");
        }
        return new BigDecimal(field(first, last));
    }

    private LocalDate date() {
        try {
            return LocalDate.parse(field(3, 10), DateTimeFormatter.BASIC_ISO_DATE);
        } catch (DateTimeParseException e) {
            throw problem(SafeText.quoted(field(3, 10)) + " is not a date");
        }
    }

    private BadInputException problem(String cause) {
        return new BadInputException(new FileLocation(file, line), cause, B3Portfolio.REMEDY);
    }

    private static Reader open(Path file) throws IOException {
        if (!isZip(file)) {
            return TextFile.open(file);
        }
        ZipInputStream zip = new ZipInputStream(new BufferedInputStream(Files.newInputStream(file)), ISO_8859_1);
        try {
            zip.getNextEntry();
        } catch (IOException e) {
            zip.close();
            throw e;
        }
        return new BufferedReader(new InputStreamReader(zip, ISO_8859_1));
    }

    /** Only an archive's first file is read, so the days of another would be lost unnoticed. */
    private static void refuseSeveral(Path file) throws IOException {
        if (!isZip(file)) {
            return;
        }
        try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
            for (ZipEntry entry : zip.stream().skip(1).toList()) {
                try (InputStream in = zip.getInputStream(entry)) {
                    if (new String(in.readNBytes(HEADER.length()), ISO_8859_1).equals(HEADER)) {
                        throw new BadInputException(
                                file, "this archive holds several COTAHIST files", "unpack it, and import each");
                    }
                }
            }
        }
    }

    private static boolean isZip(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(in.readNBytes(4), new byte[] {'P', 'K', 3, 4});
        } catch (IOException e) {
            // Reading it as text will report the error.
            return false;
        }
    }
}
