package io.levelwire.gateway.venue.cme;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.venue.VenuePacket.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * CME's own list of channels, from its XML configuration. Feeds that the handler has no use for, replay over TCP and snapshots by
 * order, are left out.
 *
 * @param channels each channel's feeds, by its id
 */
public record CmeChannelList(Map<Integer, List<ChannelFeed>> channels) {
    private static final Map<String, Kind> TYPES =
            Map.of("I", Kind.INCREMENTAL, "S", Kind.SNAPSHOT, "N", Kind.DEFINITION);
    private static final Set<String> FIELDS = Set.of("ip", "port", "feed");
    private static final String OCTET = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    private static final Pattern ADDRESS = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");
    private static final String REMEDY = "give the channel list as CME publishes it";

    /**
     * One line of one feed.
     *
     * @param line {@code A} or {@code B}
     * @param address an IPv4 address in digits, so that using it looks up no name
     */
    public record ChannelFeed(Kind type, String line, String address, int port) {}

    /** Reads a list. It opens nothing but the file: a document type is refused, and with it every entity. */
    public static CmeChannelList read(Path file) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try (InputStream in = Files.newInputStream(file)) {
            Map<Integer, List<ChannelFeed>> channels = channels(factory.createXMLStreamReader(in));
            if (channels.isEmpty()) {
                throw new BadInputException(file + ": has no channel", REMEDY);
            }
            return new CmeChannelList(Collections.unmodifiableMap(channels));
        } catch (XMLStreamException e) {
            String line = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNumber();
            String cause = String.valueOf(e.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", "");
            throw new BadInputException(file + line + ": " + cause, REMEDY);
        }
    }

    private static Map<Integer, List<ChannelFeed>> channels(XMLStreamReader xml) throws XMLStreamException {
        Map<Integer, List<ChannelFeed>> channels = new TreeMap<>();
        List<ChannelFeed> feeds = new ArrayList<>();
        Map<String, String> connection = new HashMap<>();
        while (xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamConstants.DTD) {
                throw new XMLStreamException("a document type is not allowed", xml.getLocation());
            } else if (event == XMLStreamConstants.START_ELEMENT) {
                String name = xml.getLocalName();
                if (name.equals("channel")) {
                    int id = number(xml, "the channel's id", xml.getAttributeValue(null, "id"));
                    feeds = channels.computeIfAbsent(id, unused -> new ArrayList<>());
                } else if (name.equals("type")) {
                    connection.put(name, String.valueOf(xml.getAttributeValue(null, "feed-type")));
                } else if (FIELDS.contains(name)) {
                    connection.put(name, xml.getElementText().strip());
                }
            } else if (event == XMLStreamConstants.END_ELEMENT
                    && xml.getLocalName().equals("connection")) {
                Kind type = TYPES.get(connection.getOrDefault("type", ""));
                if (type != null) {
                    feeds.add(feed(xml, type, connection));
                }
                connection.clear();
            }
        }
        channels.replaceAll((id, list) -> List.copyOf(list));
        return channels;
    }

    private static ChannelFeed feed(XMLStreamReader xml, Kind type, Map<String, String> connection)
            throws XMLStreamException {
        String address = connection.getOrDefault("ip", "");
        String line = connection.getOrDefault("feed", "");
        if (!ADDRESS.matcher(address).matches()) {
            throw new XMLStreamException("'" + address + "' is not an IPv4 address", xml.getLocation());
        }
        if (!line.equals("A") && !line.equals("B")) {
            throw new XMLStreamException("the feed '" + line + "' is neither A nor B", xml.getLocation());
        }
        return new ChannelFeed(type, line, address, number(xml, "the port", connection.get("port")));
    }

    private static int number(XMLStreamReader xml, String what, @Nullable String text) throws XMLStreamException {
        if (text == null || !text.matches("[1-9][0-9]{0,4}") || Integer.parseInt(text) > 0xFFFF) {
            throw new XMLStreamException(what + " is not a number from 1 to 65535", xml.getLocation());
        }
        return Integer.parseInt(text);
    }
}
