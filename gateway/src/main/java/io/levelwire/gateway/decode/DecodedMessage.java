package io.levelwire.gateway.decode;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.error.SafeText;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A message as a tree. A value is a text, a number, a flag, a map or a list of maps.
 *
 * @param kind its template in words, such as {@code index-close}
 */
public record DecodedMessage(String kind, Map<String, Object> fields) {
    private static final Pattern BARE = Pattern.compile("[\\p{Alnum}./:@_+-]+");

    /** Returns it as one line that is safe to print. */
    public String text() {
        return (kind + " " + text(fields)).strip();
    }

    public DecodedMessage unstamped() {
        Map<String, Object> rest = new LinkedHashMap<>(fields);
        rest.remove("stamp");
        return new DecodedMessage(kind, rest);
    }

    /** Returns the part that mentions one of these canonical names: all of it, some group entries, or null. */
    public @Nullable DecodedMessage filterByNames(Set<String> names) {
        Map<String, Object> filtered = filterByNames(fields, names);
        return filtered == null ? null : new DecodedMessage(kind, filtered);
    }

    private static @Nullable Map<String, Object> filterByNames(Map<?, ?> fields, Set<String> names) {
        Map<String, Object> filtered = new LinkedHashMap<>();
        boolean named = fields.values().stream().anyMatch(value -> mentions(value, names));
        boolean any = named;
        for (Map.Entry<?, ?> field : fields.entrySet()) {
            Object value = field.getValue();
            if (!named && value instanceof List<?> entries) {
                List<?> matching = entries.stream()
                        .flatMap(entry -> Stream.ofNullable(filterByNames((Map<?, ?>) entry, names)))
                        .toList();
                any |= !matching.isEmpty();
                value = matching;
            }
            filtered.put(field.getKey().toString(), value);
        }
        return any ? filtered : null;
    }

    private static boolean mentions(Object value, Set<String> names) {
        return value instanceof Map<?, ?> inner
                ? filterByNames(inner, names) != null
                : value instanceof Name name && names.contains(Symbols.canonical(name.text()));
    }

    private static String text(Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(field -> field.getKey() + "="
                            + (field.getValue() instanceof Map
                                    ? "{" + text(field.getValue()) + "}"
                                    : text(field.getValue())))
                    .collect(Collectors.joining(" "));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(entry -> "{" + text(entry) + "}").collect(Collectors.joining(" ", "[", "]"));
        }
        String plain = value instanceof BigDecimal number ? number.toPlainString() : value.toString();
        return BARE.matcher(plain).matches()
                ? plain
                : '"' + SafeText.of(plain.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }

    /** A text that names an instrument, an index or a basket. */
    record Name(String text) {
        @Override
        public String toString() {
            return text;
        }
    }
}
