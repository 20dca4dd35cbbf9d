package io.levelwire.gateway.decode;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.DecimalDecoder;
import io.levelwire.codecs.sbe.DecimalEncoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.input.MessageFrames;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;
import uk.co.real_logic.sbe.PrimitiveType;
import uk.co.real_logic.sbe.ir.Token;
import uk.co.real_logic.sbe.otf.AbstractTokenListener;
import uk.co.real_logic.sbe.otf.Types;

/** Gathers one message's fields, each in the form that its type in the schema stands for. Null fields are left out. */
final class FieldTreeBuilder extends AbstractTokenListener {
    private static final Set<String> SCALED = Set.of("level", "replaces", "open", "high", "low", "change");

    private final SymbolTable names;
    private final Function<DirectBuffer, DecodedMessage> nested;
    private final Deque<Map<String, Object>> open = new ArrayDeque<>(List.of(new LinkedHashMap<>()));
    private final Deque<List<Object>> groups = new ArrayDeque<>();
    private final int messageVersion;
    private int composites;

    /** Whether the field in hand is later than the message, whose bytes there are something else. */
    private boolean absent;

    FieldTreeBuilder(int messageVersion, SymbolTable names, Function<DirectBuffer, DecodedMessage> nested) {
        this.messageVersion = messageVersion;
        this.names = names;
        this.nested = nested;
    }

    Map<String, Object> fields() {
        return withUnits(open.element());
    }

    @Override
    public void onEncoding(Token field, DirectBuffer buffer, int offset, Token type, int version) {
        if (isAbsent(field)) {
            return;
        }
        String typeName = type.applicableTypeName();
        if (type.arrayLength() > 1) {
            String text = buffer.getStringWithoutLengthUtf8(offset, type.arrayLength())
                    .split("\0", 2)[0];
            boolean isName = typeName.equals("Symbol") || typeName.equals("Name");
            if (isName) {
                names.learn(text);
            }
            put(field.name(), text.isEmpty() ? null : isName ? new DecodedMessage.Name(text) : text);
            return;
        }
        long value = Types.getLong(buffer, offset, type.encoding());
        // The null of an unsigned 64-bit number is a value like any other in a Decimal's low half.
        boolean isNull = type.encoding().primitiveType() != PrimitiveType.UINT64
                && value == type.encoding().applicableNullValue().longValue();
        put(field.name(), isNull ? null : meaning(typeName, value));
    }

    @Override
    public void onEnum(
            Token field, DirectBuffer buffer, int offset, List<Token> tokens, int from, int to, int version) {
        if (isAbsent(field)) {
            return;
        }
        long value = Types.getLong(buffer, offset, tokens.get(from + 1).encoding());
        for (Token choice : tokens.subList(from + 1, to)) {
            if (choice.encoding().constValue().longValue() == value) {
                String word = choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
                put(
                        name(field, tokens, from),
                        tokens.get(from).applicableTypeName().equals("Bool") ? value != 0 : word);
            }
        }
    }

    @Override
    public void onBitSet(
            Token field, DirectBuffer buffer, int offset, List<Token> tokens, int from, int to, int version) {
        if (isAbsent(field)) {
            return;
        }
        int bits = (int) Types.getLong(buffer, offset, tokens.get(from + 1).encoding());
        put(name(field, tokens, from), bits == 0 ? null : Flags.describe(bits));
    }

    @Override
    public void onBeginComposite(Token field, List<Token> tokens, int from, int to) {
        absent = isAbsent(field);
        composites++;
        open.push(new LinkedHashMap<>());
    }

    @Override
    public void onEndComposite(Token field, List<Token> tokens, int from, int to) {
        composites--;
        Map<String, Object> parts = open.pop();

        boolean isDecimal = tokens.get(from).applicableTypeName().equals("Decimal");
        put(name(field, tokens, from), isDecimal ? decimal(parts) : parts.isEmpty() ? null : parts);
    }

    @Override
    public void onBeginGroup(Token group, int index, int count) {
        if (index == 0) {
            groups.push(new ArrayList<>());
        }
        open.push(new LinkedHashMap<>());
    }

    @Override
    public void onEndGroup(Token group, int index, int count) {
        groups.element().add(withUnits(open.pop()));
        if (index == count - 1) {
            put(group.name(), groups.pop());
        }
    }

    @Override
    public void onVarData(Token field, DirectBuffer buffer, int offset, int length, Token type) {
        Objects.checkFromIndexSize(offset, length, buffer.capacity());
        if (length > 0) {
            put(
                    field.name(),
                    switch (field.name()) {
                        case "text" -> buffer.getStringWithoutLengthUtf8(offset, length);
                        case "terms" ->
                            nested.apply(new UnsafeBuffer(buffer, offset, length))
                                    .fields();
                        case "inputs" -> framedMessages(buffer, offset, length);
                        default -> length + " bytes";
                    });
        }
    }

    private boolean isAbsent(Token field) {
        return composites > 0 ? absent : field.version() > messageVersion;
    }

    private Object meaning(String type, long value) {
        return switch (type) {
            case "Time", "time" -> Instant.ofEpochSecond(0, value);
            case "Date" -> LocalDate.ofEpochDay(value);
            case "Key" -> new DecodedMessage.Name(names.of(value));
            case "Price" -> price(value, Prices.DECIMALS);
            case "Rate" -> price(value, Prices.RATE_DECIMALS);
            case "Share" -> BigDecimal.valueOf(value, 4).stripTrailingZeros();
            default -> value;
        };
    }

    private List<Object> framedMessages(DirectBuffer buffer, int offset, int length) {
        List<Object> messages = new ArrayList<>();
        for (byte[] frame : MessageFrames.split(buffer, offset, length)) {
            DecodedMessage message = nested.apply(new UnsafeBuffer(frame));
            Map<String, Object> fields = JsonWriter.object("message", message.kind());
            fields.putAll(message.fields());
            messages.add(fields);
        }
        return messages;
    }

    private String name(Token field, List<Token> tokens, int from) {
        return composites > 0 ? tokens.get(from).name() : field.name();
    }

    private void put(String name, @Nullable Object value) {
        if (value != null) {
            open.element().put(name, value);
        }
    }

    /** Some integers have their unit in another field. */
    private static Map<String, Object> withUnits(Map<String, Object> fields) {
        if (fields.containsKey("index") && fields.remove("decimals") instanceof Long decimals) {
            fields.replaceAll((name, value) -> scaled(name, value, decimals.intValue()));
        }
        if (fields.get("number") instanceof Long price
                && Set.of("override", "bust").contains(String.valueOf(fields.get("kind")))) {
            fields.put("number", price(price, Prices.DECIMALS));
        }
        if (fields.remove("source", 0L)) {
            fields.remove("sequence");
        }
        return fields;
    }

    private static Object scaled(Object name, Object value, int decimals) {
        if (value instanceof Map<?, ?> range && name.equals("day")) {
            Map<Object, Object> inner = new LinkedHashMap<>(range);
            inner.replaceAll((part, level) -> scaled(part, level, decimals));
            return inner;
        }
        return value instanceof Long level && SCALED.contains(name.toString())
                ? BigDecimal.valueOf(level, decimals)
                : value;
    }

    private static Object price(long value, int decimals) {
        return value == Prices.WITHDRAWN
                ? "-"
                : BigDecimal.valueOf(value, decimals).stripTrailingZeros();
    }

    private static @Nullable BigDecimal decimal(Map<String, Object> parts) {
        if (!(parts.get("exponent") instanceof Long exponent)) {
            return null;
        }
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[DecimalEncoder.ENCODED_LENGTH]);
        new DecimalEncoder()
                .wrap(buffer, 0)
                .low((Long) parts.getOrDefault("low", 0L))
                .high((Long) parts.getOrDefault("high", Long.MIN_VALUE))
                .exponent(exponent.shortValue());
        return requireNonNull(Decimals.get(new DecimalDecoder().wrap(buffer, 0)))
                .stripTrailingZeros();
    }
}
