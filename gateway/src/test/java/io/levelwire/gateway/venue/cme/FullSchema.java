package io.levelwire.gateway.venue.cme;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.levelwire.gateway.rig.Places;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;
import uk.co.real_logic.sbe.ir.Ir;
import uk.co.real_logic.sbe.ir.Signal;
import uk.co.real_logic.sbe.ir.Token;
import uk.co.real_logic.sbe.otf.AbstractTokenListener;
import uk.co.real_logic.sbe.otf.OtfMessageDecoder;
import uk.co.real_logic.sbe.otf.Types;
import uk.co.real_logic.sbe.xml.IrGenerator;
import uk.co.real_logic.sbe.xml.ParserOptions;
import uk.co.real_logic.sbe.xml.XmlSchemaParser;

/** Encodes and decodes by field name, with what the SBE tool makes of one of CME's schemas. */
record FullSchema(Ir ir) {
    private static final Map<Integer, FullSchema> LOADED = new HashMap<>();

    static synchronized FullSchema of(int version) throws Exception {
        if (!LOADED.containsKey(version)) {
            try (InputStream in =
                    Files.newInputStream(Places.shared("data/feeds/cme/schemas/mdp3-v" + version + ".xml"))) {
                LOADED.put(
                        version,
                        new FullSchema(new IrGenerator()
                                .generate(XmlSchemaParser.parse(
                                        in,
                                        ParserOptions.builder()
                                                .suppressOutput(true)
                                                .build()))));
            }
        }
        return LOADED.get(version);
    }

    /**
     * Returns a packet of one message, with one entry in each group. A field without a value holds noise.
     *
     * @param padding what is added to every block and entry, as a later version would
     */
    byte[] encode(long sequence, List<Token> tokens, Map<String, Object> values, int padding) {
        ByteBuffer bytes = ByteBuffer.allocate(2048).order(ByteOrder.LITTLE_ENDIAN);
        Arrays.fill(bytes.array(), (byte) 0x55);
        int block = 22;
        int end = block + tokens.get(0).encodedLength() + padding;
        bytes.putInt(0, (int) sequence).putShort(14, (short) (end - block)).putShort(16, (short)
                tokens.get(0).id());
        bytes.putShort(18, (short) ir.id()).putShort(20, (short) ir.version());
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            if (token.signal() == Signal.BEGIN_GROUP) {
                bytes.putShort(end, (short) (token.encodedLength() + padding))
                        .put(end + tokens.get(i + 3).offset(), (byte) 1);
                block = end + tokens.get(i + 1).encodedLength();
                end = block + token.encodedLength() + padding;
            } else if (token.signal() == Signal.BEGIN_FIELD && values.containsKey(token.name())) {
                Token type = tokens.get(i + 1);
                Object value = values.get(token.name());
                if (value instanceof BigDecimal decimal) {
                    value = decimal.movePointLeft((int)
                                    tokens.get(i + 3).encoding().constValue().longValue())
                            .longValueExact();
                }
                byte[] field = value instanceof String text
                        ? text.getBytes(US_ASCII)
                        : ByteBuffer.allocate(8)
                                .order(ByteOrder.LITTLE_ENDIAN)
                                .putLong(((Number) value).longValue())
                                .array();
                bytes.put(
                        block + type.offset(),
                        Arrays.copyOf(field, token.isConstantEncoding() ? 0 : type.encodedLength()));
            }
        }
        return Arrays.copyOf(bytes.putShort(12, (short) (end - 12)).array(), end);
    }

    /** Returns the numbers of a message's block, and then those of each entry. */
    List<Map<String, Long>> decode(DirectBuffer buffer, int message) {
        List<Map<String, Long>> rows = new ArrayList<>(List.of(new HashMap<>()));
        class RowReader extends AbstractTokenListener {
            private String composite = "";

            @Override
            public void onBeginComposite(Token field, List<Token> tokens, int from, int to) {
                composite = field.name() + ".";
            }

            @Override
            public void onEndComposite(Token field, List<Token> tokens, int from, int to) {
                composite = "";
            }

            @Override
            public void onEncoding(Token field, DirectBuffer bytes, int at, Token type, int version) {
                if (type.isConstantEncoding() ? !composite.isEmpty() : type.arrayLength() == 1) {
                    rows.get(rows.size() - 1)
                            .put(
                                    composite + field.name(),
                                    type.isConstantEncoding()
                                            ? type.encoding().constValue().longValue()
                                            : Types.getLong(bytes, at, type.encoding()));
                }
            }

            @Override
            public void onEnum(
                    Token field, DirectBuffer bytes, int at, List<Token> tokens, int from, int to, int version) {
                onBitSet(field, bytes, at, tokens, from, to, version);
            }

            @Override
            public void onBitSet(
                    Token field, DirectBuffer bytes, int at, List<Token> tokens, int from, int to, int version) {
                rows.get(rows.size() - 1)
                        .put(
                                field.name(),
                                Types.getLong(bytes, at, tokens.get(from + 1).encoding()));
            }

            @Override
            public void onBeginGroup(Token group, int index, int count) {
                rows.add(new HashMap<>());
            }
        }
        OtfMessageDecoder.decode(
                buffer,
                message + 10,
                buffer.getShort(message + 8),
                buffer.getShort(message + 2),
                ir.getMessage(buffer.getShort(message + 4)),
                new RowReader());
        return rows;
    }
}
