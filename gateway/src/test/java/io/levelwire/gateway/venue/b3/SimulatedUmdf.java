package io.levelwire.gateway.venue.b3;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Places;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import uk.co.real_logic.sbe.PrimitiveType;
import uk.co.real_logic.sbe.ir.Ir;
import uk.co.real_logic.sbe.ir.Signal;
import uk.co.real_logic.sbe.ir.Token;
import uk.co.real_logic.sbe.xml.IrGenerator;
import uk.co.real_logic.sbe.xml.ParserOptions;
import uk.co.real_logic.sbe.xml.XmlSchemaParser;

/** Encodes simulated messages by the names in one of B3's schemas. Every offset, enum value and null comes from the SBE tool. */
final class SimulatedUmdf {
    private static final Map<String, SimulatedUmdf> LOADED = new ConcurrentHashMap<>();

    private final Ir ir;

    private SimulatedUmdf(Ir ir) {
        this.ir = ir;
    }

    static SimulatedUmdf of(String schema) {
        Path file = Places.shared("data/feeds/b3/schemas/umdf-" + schema + ".xml");
        return LOADED.computeIfAbsent(schema, name -> {
            try (InputStream in = Files.newInputStream(file)) {
                return new SimulatedUmdf(new IrGenerator()
                        .generate(XmlSchemaParser.parse(
                                in, ParserOptions.builder().suppressOutput(true).build())));
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        });
    }

    static byte[] packet(int version, long sequence, long sentNs, byte[]... messages) {
        ByteBuffer packet = ByteBuffer.allocate(16
                        + Stream.of(messages)
                                .mapToInt(message -> message.length)
                                .sum())
                .order(LITTLE_ENDIAN);
        packet.putShort((short) 50)
                .putShort((short) version)
                .putInt((int) sequence)
                .putLong(sentNs);
        Stream.of(messages).forEach(packet::put);
        return packet.array();
    }

    boolean hasPositions() {
        return ir.version() < 15;
    }

    Collection<List<Token>> messages() {
        return ir.messages();
    }

    /** Encodes fields such as {@code mDEntryPx=5 matchEventIndicator=EndOfEvent}, and then the entries of the first group. */
    byte[] message(int template, String fields, String... entries) {
        List<Token> tokens = ir.getMessage(template);
        int block = tokens.get(0).encodedLength();
        ByteBuffer out =
                ByteBuffer.allocate(12 + block + 16 + 64 * entries.length).order(LITTLE_ENDIAN);
        out.putShort((short) 0)
                .putShort((short) 0xEB50)
                .putShort((short) block)
                .putShort((short) template)
                .putShort((short) ir.id())
                .putShort((short) ir.version());
        int end = 12 + block;
        for (int at = encode(tokens, 1, fields, out, 12);
                at < tokens.size() - 1;
                at += tokens.get(at).componentTokenCount()) {
            if (tokens.get(at).signal() == Signal.BEGIN_GROUP) {
                int width = tokens.get(at).encodedLength();
                out.putShort(end, (short) width).put(end + 2, (byte) entries.length);
                end += 3;
                for (String entry : entries) {
                    encode(tokens, at + 1 + tokens.get(at + 1).componentTokenCount(), entry, out, end);
                    end += width;
                }
            } else {
                end++;
            }
        }
        return Arrays.copyOf(out.putShort(0, (short) end).array(), end);
    }

    private int encode(List<Token> tokens, int first, String fields, ByteBuffer out, int base) {
        Map<String, String> values = new HashMap<>();
        Stream.of(fields.split(" "))
                .filter(pair -> !pair.isEmpty())
                .map(pair -> pair.split("="))
                .forEach(pair -> values.put(pair[0], pair[1]));
        if (!hasPositions()) {
            values.remove("mDEntryPositionNo");
        }
        int at = first;
        for (;
                tokens.get(at).signal() == Signal.BEGIN_FIELD;
                at += tokens.get(at).componentTokenCount()) {
            Token field = tokens.get(at);
            String value = values.remove(field.name().matches("transactTime|mDEntryTimestamp") ? "time" : field.name());
            if (!field.isConstantEncoding() && field.encodedLength() > 0) {
                put(tokens.subList(at + 1, at + field.componentTokenCount() - 1), value, out, base + field.offset());
            }
        }
        assertThat(values).as("fields that the schema lacks").isEmpty();
        return at;
    }

    private static void put(List<Token> type, String value, ByteBuffer out, int at) {
        Token head = type.get(type.get(0).signal() == Signal.BEGIN_COMPOSITE ? 1 : 0);
        PrimitiveType primitive = head.encoding().primitiveType();
        if (primitive == null || (head.signal() == Signal.ENCODING && primitive == PrimitiveType.CHAR)) {
            out.put(at, Objects.requireNonNullElse(value, "").getBytes(StandardCharsets.US_ASCII));
            return;
        }
        long number = 0;
        if (value == null) {
            number = head.signal() == Signal.BEGIN_SET
                    ? 0
                    : head.encoding().applicableNullValue().longValue();
        } else if (head.signal() == Signal.ENCODING) {
            number = Long.parseLong(value);
        } else {
            number = type.stream()
                    .filter(token -> token.name().equals(value))
                    .findFirst()
                    .orElseThrow()
                    .encoding()
                    .constValue()
                    .longValue();
            number = head.signal() == Signal.BEGIN_SET ? 1L << number : number;
        }
        for (int i = 0; i < primitive.size(); i++) {
            out.put(at + i, (byte) (number >> (8 * i)));
        }
    }
}
