package io.levelwire.gateway.tool.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.levelwire.gateway.error.SafeText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;

/** Builds HTML. All text and attribute values are escaped; attributes are given as name, value, name, value. */
final class HtmlWriter {
    private static final Set<String> INLINE = Set.of("a", "span", "small", "strong", "td", "th", "dt", "i");

    private final StringBuilder out = new StringBuilder();

    HtmlWriter open(String tag, String... attributes) {
        out.append('<').append(tag);
        for (int i = 0; i < attributes.length; i += 2) {
            if (!attributes[i + 1].isEmpty()) {
                out.append(' ').append(attributes[i]).append("=\"");
                text(attributes[i + 1]);
                out.append('"');
            }
        }
        out.append('>');
        return this;
    }

    HtmlWriter close(String tag) {
        out.append("</").append(tag).append(INLINE.contains(tag) ? ">" : ">\n");
        return this;
    }

    HtmlWriter element(String tag, String text, String... attributes) {
        return open(tag, attributes).text(text).close(tag);
    }

    HtmlWriter text(String text) {
        out.append(SafeText.of(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;"));
        return this;
    }

    HtmlWriter note(String text) {
        return element("p", text, "class", "note");
    }

    /** Begins a table, which scrolls sideways where it does not fit. */
    HtmlWriter beginTable(String kind, List<String> headings) {
        open("div", "class", "scroll")
                .open("table", "class", kind)
                .open("thead")
                .open("tr");
        headings.forEach(heading -> element("th", heading));
        return close("tr").close("thead").open("tbody");
    }

    HtmlWriter endTable() {
        return close("tbody").close("table").close("div");
    }

    HtmlWriter row(String... cells) {
        open("tr");
        for (String cell : cells) {
            element("td", cell);
        }
        return close("tr");
    }

    /** Adds a return as an element that is coloured by its sign. */
    HtmlWriter change(String tag, double fraction) {
        String text = FigureText.change(fraction);
        return element(tag, text, "class", text.startsWith("+") ? "up" : text.startsWith("-") ? "down" : "");
    }

    /** Adds one of this package's own files as it is. */
    HtmlWriter resource(String name) {
        try (InputStream in = requireNonNull(HtmlWriter.class.getResourceAsStream(name))) {
            out.append(new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return this;
    }

    String document() {
        return "<!DOCTYPE html>\n" + out;
    }
}
