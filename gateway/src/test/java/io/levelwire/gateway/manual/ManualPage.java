package io.levelwire.gateway.manual;

import io.levelwire.gateway.rig.Places;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;

/** A Markdown file, as far as the manual's tests read it. */
record ManualPage(Path file, Node document) {
    static ManualPage read(Path file) {
        return new ManualPage(file, Parser.builder().build().parse(Places.read(file)));
    }

    /** Returns where its links and pictures point, but for other sites. */
    Stream<String> links() {
        return Stream.concat(
                        all(document, Link.class).map(Link::getDestination),
                        all(document, Image.class).map(Image::getDestination))
                .filter(link -> !link.matches("[a-z]+:.*"));
    }

    /** Returns the names that GitHub gives its headings. */
    Stream<String> anchors() {
        return all(document, Heading.class)
                .map(heading -> all(heading, Node.class)
                        .map(node -> node instanceof Text text
                                ? text.getLiteral()
                                : node instanceof Code code ? code.getLiteral() : "")
                        .collect(Collectors.joining()))
                .map(title -> title.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N}_ -]", "")
                        .replace(' ', '-'));
    }

    /** Returns the text of its code blocks in a language. */
    Stream<String> blocks(String language) {
        return all(document, FencedCodeBlock.class)
                .filter(block -> language.equals(block.getInfo()))
                .map(FencedCodeBlock::getLiteral);
    }

    private static <T> Stream<T> all(Node parent, Class<T> type) {
        return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNext)
                .flatMap(child ->
                        Stream.concat(Stream.of(child).filter(type::isInstance).map(type::cast), all(child, type)));
    }
}
