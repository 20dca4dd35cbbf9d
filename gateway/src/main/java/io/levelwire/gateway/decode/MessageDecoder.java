package io.levelwire.gateway.decode;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.gateway.journal.JournalEntry;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import uk.co.real_logic.sbe.ir.Ir;
import uk.co.real_logic.sbe.ir.Token;
import uk.co.real_logic.sbe.otf.OtfMessageDecoder;
import uk.co.real_logic.sbe.xml.IrGenerator;
import uk.co.real_logic.sbe.xml.ParserOptions;
import uk.co.real_logic.sbe.xml.XmlSchemaParser;

/** Decodes any message by the schema itself, so that a new message or field needs no code here. */
public final class MessageDecoder {
    private static final Ir SCHEMA = readSchema();
    private static final Pattern WORD_START = Pattern.compile("(?<=.)(?=[A-Z])");

    /** A command holds definitions, which hold their terms. Nothing is nested deeper. */
    private static final int MAX_DEPTH = 2;

    private final SymbolTable names;

    public MessageDecoder(SymbolTable names) {
        this.names = names;
    }

    /** Returns the template of each kind of message. */
    public static Map<String, Integer> kinds() {
        Map<String, Integer> kinds = new TreeMap<>();
        SCHEMA.messages()
                .forEach(tokens -> kinds.put(kind(tokens), tokens.get(0).id()));
        return kinds;
    }

    /** Decodes a message. One that cannot be read is of the kind {@code unreadable}, with its bytes. */
    public DecodedMessage decode(JournalEntry entry) {
        return decode(new UnsafeBuffer(entry.buffer(), entry.offset(), entry.length()), 0);
    }

    /** Decodes the message that a buffer begins with. */
    public DecodedMessage decode(DirectBuffer message) {
        return decode(message, 0);
    }

    DecodedMessage decode(DirectBuffer message, int depth) {
        try {
            MessageHeaderDecoder header = new MessageHeaderDecoder().wrap(message, 0);
            List<Token> tokens =
                    header.schemaId() == MessageHeaderDecoder.SCHEMA_ID ? SCHEMA.getMessage(header.templateId()) : null;
            if (tokens != null && depth <= MAX_DEPTH) {
                FieldTreeBuilder tree =
                        new FieldTreeBuilder(header.version(), names, nested -> decode(nested, depth + 1));
                OtfMessageDecoder.decode(
                        message, header.encodedLength(), header.version(), header.blockLength(), tokens, tree);
                return new DecodedMessage(kind(tokens), tree.fields());
            }
            return unreadable(message);
        } catch (IndexOutOfBoundsException e) {
            return unreadable(message);
        }
    }

    private static DecodedMessage unreadable(DirectBuffer message) {
        byte[] bytes = new byte[Math.min(message.capacity(), Streams.MAX_MESSAGE_LENGTH)];
        message.getBytes(0, bytes);
        return new DecodedMessage(
                "unreadable", JsonWriter.object("bytes", HexFormat.of().formatHex(bytes)));
    }

    private static String kind(List<Token> tokens) {
        return WORD_START.matcher(tokens.get(0).name()).replaceAll("-").toLowerCase(Locale.ROOT);
    }

    private static Ir readSchema() {
        try (InputStream xml = requireNonNull(MessageHeaderDecoder.class.getResourceAsStream("/levelwire.xml"))) {
            return new IrGenerator().generate(XmlSchemaParser.parse(xml, ParserOptions.DEFAULT));
        } catch (Exception e) {
            throw new IllegalStateException("the schema in the jar cannot be read", e);
        }
    }
}
