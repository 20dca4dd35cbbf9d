import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import uk.co.real_logic.sbe.xml.Field;
import uk.co.real_logic.sbe.xml.Message;
import uk.co.real_logic.sbe.xml.MessageSchema;
import uk.co.real_logic.sbe.xml.ParserOptions;
import uk.co.real_logic.sbe.xml.XmlSchemaParser;

/**
 * Writes {@code SchemaTable.java}: the layout of each message in each version of the schema, from its
 * {@code sinceVersion} attributes. SBE's generated codecs know the latest layout only.
 *
 * <p>Arguments: the schema, and the root of the generated sources.
 */
public final class SchemaTableGenerator {
    private static final String SOURCE = """
            package io.levelwire.engine.version;

            /** Generated from the schema. For each version, a row for each message: its template, its block length, its parts. */
            final class SchemaTable {
                static final int DATA = -1;
                static final int LONG_DATA = -2;
                static final int NESTED = -3;
                static final int[][][] VERSIONS = {
            %s
                };

                private SchemaTable() {}
            }
            """;

    private SchemaTableGenerator() {}

    public static void main(String[] arguments) throws Exception {
        MessageSchema schema;
        try (InputStream xml = Files.newInputStream(Path.of(arguments[0]))) {
            schema = XmlSchemaParser.parse(xml, ParserOptions.DEFAULT);
        }
        StringJoiner versions = new StringJoiner(",\n");
        for (int version = 0; version <= schema.version(); version++) {
            StringJoiner rows = new StringJoiner(",\n", "{\n", "\n}");
            for (Message message : schema.messages()) {
                if (message.sinceVersion() <= version) {
                    rows.add(row(message, version));
                }
            }
            versions.add(rows.toString());
        }
        String source = SOURCE.formatted(versions);
        Path file = Path.of(arguments[1], "io/levelwire/engine/version/SchemaTable.java");
        if (!Files.exists(file) || !Files.readString(file).equals(source)) {
            Files.createDirectories(file.getParent());
            Files.writeString(file, source);
        }
    }

    private static String row(Message message, int version) {
        List<String> row = new ArrayList<>(List.of("" + message.id(), "" + blockLength(message.fields(), version)));
        Field absent = null;
        for (Field field : message.fields()) {
            if (field.groupFields() == null && !field.isVariableLength()) {
                continue;
            }
            if (field.sinceVersion() > version) {
                absent = field;
            } else if (absent != null) {
                throw new IllegalArgumentException(message.name() + "." + absent.name() + " would hide " + field.name()
                        + " from older readers; add groups and data at the end only");
            } else {
                row.add(field.isVariableLength() ? dataKind(field) : "" + blockLength(field.groupFields(), version));
            }
        }
        return "{" + String.join(", ", row) + "}";
    }

    private static String dataKind(Field data) {
        return switch (data.type().name()) {
            case "Nested" -> "NESTED";
            case "Text" -> "DATA";
            case "Bulk", "State" -> "LONG_DATA";
            default ->
                throw new IllegalArgumentException(
                        "unknown type of data " + data.type().name());
        };
    }

    private static int blockLength(List<Field> fields, int version) {
        return fields.stream()
                .filter(field -> field.groupFields() == null && !field.isVariableLength())
                .filter(field -> field.sinceVersion() <= version)
                .mapToInt(field -> field.computedOffset() + field.type().encodedLength())
                .max()
                .orElse(0);
    }
}
