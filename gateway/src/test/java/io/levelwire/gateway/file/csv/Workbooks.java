package io.levelwire.gateway.file.csv;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes small workbooks and zip archives. */
public final class Workbooks {
    private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

    private final List<String> formats = new ArrayList<>(List.of("General"));
    private final Map<String, String> sheets = new LinkedHashMap<>();
    private String properties = "";

    /**
     * Adds a sheet, which is hidden if its name is "hidden". A tilde ends a row, and a bar a cell. A cell is text, or
     * {@code number@format}, where a format of digits from 1 is a built-in one's id, or else XML.
     */
    public Workbooks sheet(String name, String rows) {
        StringBuilder xml = new StringBuilder();
        String[] lines = rows.split("~", -1);
        for (int row = 0; row < lines.length; row++) {
            if (!lines[row].isEmpty()) {
                xml.append("<row r='" + (row + 1) + "'>");
                Arrays.stream(lines[row].split("\\|", -1)).map(this::cell).forEach(xml::append);
                xml.append("</row>");
            }
        }
        sheets.put(name, "<worksheet xmlns='" + MAIN + "'><sheetData>" + xml + "</sheetData></worksheet>");
        return this;
    }

    Workbooks with(String xml) {
        properties = xml;
        return this;
    }

    public byte[] bytes() {
        List<String> parts = new ArrayList<>();
        StringBuilder list = new StringBuilder();
        StringBuilder links = new StringBuilder();
        sheets.forEach((name, xml) -> {
            int id = parts.size() + 1;
            list.append("<sheet name='%s' sheetId='%s' r:id='r%s' state='%s'/>"
                    .formatted(name, id, id, name.equals("hidden") ? name : "visible"));
            links.append("<Relationship Id='r" + id + "' Target='sheet" + id + ".xml'/>");
            Collections.addAll(parts, "xl/sheet" + id + ".xml", xml);
        });
        StringBuilder codes = new StringBuilder();
        StringBuilder styles = new StringBuilder();
        for (int i = 0; i < formats.size(); i++) {
            String format = formats.get(i);
            codes.append("<numFmt numFmtId='" + (200 + i) + "' formatCode='" + format + "'/>");
            styles.append("<xf numFmtId='" + (format.matches("[1-9]\\d*") ? format : 200 + i) + "'/>");
        }
        Collections.addAll(
                parts,
                "[Content_Types].xml",
                "<Types><Override PartName='/xl/styles.xml' ContentType='" + TYPE + "styles+xml'/></Types>",
                "xl/workbook.xml",
                "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>" + properties
                        + "<sheets>" + list + "</sheets></workbook>",
                "xl/_rels/workbook.xml.rels",
                "<Relationships>" + links + "</Relationships>",
                "xl/styles.xml",
                "<styleSheet><numFmts>" + codes + "</numFmts><cellXfs>" + styles + "</cellXfs></styleSheet>");
        return zip(parts.toArray(String[]::new));
    }

    /** Packs files, given as a name and then a content in which a tilde ends a line. */
    public static byte[] zip(String... namesAndContents) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(packed)) {
            for (int i = 0; i < namesAndContents.length; i += 2) {
                out.putNextEntry(new ZipEntry(namesAndContents[i]));
                out.write(Samples.bytes(namesAndContents[i + 1]));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }

    private String cell(String text) {
        int at = text.indexOf('@');
        if (at < 0) {
            return text.startsWith("<") ? text : "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
        }
        formats.add(text.substring(at + 1));
        return "<c s='" + (formats.size() - 1) + "'><v>" + text.substring(0, at) + "</v></c>";
    }
}
