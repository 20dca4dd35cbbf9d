package io.levelwire.gateway.file.csv;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.zip.GZIPOutputStream;

/** Writes small files and reads them back. */
final class Samples {
    private Samples() {}

    /** A tilde stands for a line break, so that a file fits one row of a test's table. */
    static byte[] bytes(String text) {
        return text.replace('~', '\n').getBytes(StandardCharsets.UTF_8);
    }

    static byte[] gzip(byte[] content) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
            out.write(content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }

    static <T> T withFile(byte[] content, Function<Path, T> action) {
        try {
            Path file = Files.write(Files.createTempFile("sample", ".csv"), content);
            try {
                return action.apply(file);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the named columns' values, each read as its name suggests, joined by spaces. */
    static String read(byte[] content, FileConventions conventions, String... columns) {
        return withFile(content, file -> read(file, conventions, columns));
    }

    static String read(String text, String... columns) {
        return read(bytes(text), FileConventions.NONE, columns);
    }

    static String read(Path file, FileConventions conventions, String... columns) {
        List<String> values = new ArrayList<>();
        try (CsvTable table = CsvTable.open(file, conventions, columns)) {
            while (table.next()) {
                for (String name : columns) {
                    values.add(value(table, table.column(name)));
                }
            }
        }
        return String.join(" ", values);
    }

    static String value(CsvTable table, Column column) {
        return switch (column.name()) {
            case "date" -> table.date(column).toString();
            case "time" -> Instant.EPOCH.plusNanos(table.timeNs(column)).toString();
            case "price", "shares" -> table.decimal(column).toPlainString();
            case "flag" -> String.valueOf(table.flag(column));
            default -> table.text(column);
        };
    }
}
