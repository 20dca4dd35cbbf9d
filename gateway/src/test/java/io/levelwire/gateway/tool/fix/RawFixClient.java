package io.levelwire.gateway.tool.fix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Locale;
import quickfix.ConfigError;
import quickfix.DataDictionary;
import quickfix.Message;

/** Sends any bytes, and validates all that it receives against the stock dictionary. A bar stands for the delimiter. */
final class RawFixClient implements AutoCloseable {
    private static final DataDictionary DICTIONARY = dictionary();

    long sequence = 1;
    private final String compId;
    private final Socket socket = new Socket();
    private final BufferedInputStream in;

    RawFixClient(InetSocketAddress address, String compId) throws IOException {
        this.compId = compId;
        socket.setReceiveBufferSize(4096);
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(20_000);
        socket.connect(address);
        in = new BufferedInputStream(socket.getInputStream());
    }

    static String frame(String body) {
        String head = "8=FIX.4.4|9=" + body.length() + "|" + body;
        return head
                + String.format(
                        Locale.ROOT,
                        "10=%03d|",
                        head.replace('|', '\001').chars().sum() % 256);
    }

    String body(String type, String fields) {
        return "35=" + type + "|49=" + compId + "|56=LEVELWIRE|34=" + sequence++ + "|52=20250603-12:00:00|" + fields;
    }

    void write(String bytes) throws IOException {
        socket.getOutputStream().write(bytes.replace('|', '\001').getBytes(ISO_8859_1));
    }

    void send(String type, String fields) throws IOException {
        write(frame(body(type, fields)));
    }

    String ask(String type, String fields) throws Exception {
        send(type, fields);
        return next();
    }

    String logOn(String fields) throws Exception {
        return ask("A", "98=0|108=30|" + fields);
    }

    /** Returns the next message, or an empty string at the end of the stream. */
    String next() throws Exception {
        StringBuilder text = new StringBuilder();
        while (text.length() < 8 || text.indexOf("\00110=", text.length() - 8) != text.length() - 8) {
            int b = in.read();
            if (b < 0) {
                return text.toString();
            }
            text.append((char) b);
        }
        Message message = new Message(text.toString(), DICTIONARY, true);
        assertThat(message.getException()).as(text.toString()).isNull();
        DICTIONARY.validate(message);
        return new String(text.toString().getBytes(ISO_8859_1), UTF_8).replace('\001', '|');
    }

    /** Ends the output, and returns all that still comes. */
    String rest() throws Exception {
        socket.shutdownOutput();
        StringBuilder all = new StringBuilder();
        for (String message = next(); !message.isEmpty(); message = next()) {
            all.append(message);
        }
        return all.toString();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private static DataDictionary dictionary() {
        try {
            return new DataDictionary("FIX44.xml");
        } catch (ConfigError e) {
            throw new IllegalStateException(e);
        }
    }
}
