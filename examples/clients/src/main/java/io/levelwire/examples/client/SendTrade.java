package io.levelwire.examples.client;

import io.aeron.cluster.client.AeronCluster;
import io.aeron.cluster.client.EgressListener;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.aeron.exceptions.AeronException;
import io.levelwire.codecs.client.FeedPublisher;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.EnvelopeEncoder;
import io.levelwire.codecs.sbe.EnvelopeKind;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.ReceiptDecoder;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/** Sends one trade, and returns once it is journaled. It is one file, so that {@code java} runs it from source. */
public final class SendTrade {
    private static final String USAGE = """
            Usage: SendTrade [DRIVER_DIRECTORY] TIME SYMBOL PRICE
                   SendTrade [DRIVER_DIRECTORY] TIME SYMBOL PRICE --market-channel URI --levels-channel URI
                   SendTrade [DRIVER_DIRECTORY] TIME SYMBOL PRICE --cluster HOST:PORT,HOST:PORT,...
            TIME is such as 2025-06-04T14:00:00Z, and PRICE has up to 8 decimals.""";
    private static final String IPC = "aeron:ipc";
    private static final int SOURCE = 255;
    private static final Duration TIMEOUT = Duration.ofSeconds(20);
    private static final long RESEND_NS = Duration.ofMillis(200).toNanos();
    private static final long SESSION_NS = Duration.ofSeconds(5).toNanos();

    private final long timeNs;
    private final long instrument;
    private final long price;

    /** How many inputs were refused; negative until the cluster's receipt. */
    private long refusals = -1;

    private SendTrade(String time, String symbol, String decimal) {
        timeNs = ChronoUnit.NANOS.between(Instant.EPOCH, Instant.parse(time));
        instrument = Symbols.key(symbol);
        price = new BigDecimal(decimal).scaleByPowerOfTen(Prices.DECIMALS).longValueExact();
    }

    public static void main(String[] arguments) {
        try {
            if (send(arguments) > 0) {
                exit(2, "the appliance refused an input; `levelwire dump` gives the reason");
            }
        } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
            exit(2, e.getMessage() + "\n" + USAGE);
        } catch (IllegalStateException | AeronException | IOException e) {
            exit(3, String.valueOf(e.getMessage()));
        }
    }

    /** Returns how many inputs were refused. */
    private static long send(String[] arguments) throws IOException {
        Map<String, String> options = new HashMap<>();
        List<String> words = new ArrayList<>();
        for (int next = 0; next < arguments.length; ) {
            String argument = arguments[next++];
            if (!argument.startsWith("--")) {
                words.add(argument);
            } else if (!List.of("--market-channel", "--levels-channel", "--cluster")
                    .contains(argument)) {
                throw new IllegalArgumentException("unexpected argument " + argument);
            } else if (next == arguments.length) {
                throw new IllegalArgumentException(argument + " needs a value");
            } else {
                options.put(argument, arguments[next++]);
            }
        }
        String directory = words.size() == 4 ? words.remove(0) : null;
        if (words.size() != 3) {
            throw new IllegalArgumentException("give a time, a symbol and a price");
        }
        SendTrade trade = new SendTrade(words.get(0), words.get(1), words.get(2));
        String nodes = options.get("--cluster");
        String market = options.getOrDefault("--market-channel", IPC);
        // The appliance reports what it has journaled beside the levels, unless market data comes over IPC.
        String reports = market.startsWith(IPC) ? IPC : options.get("--levels-channel");
        if (reports == null) {
            throw new IllegalArgumentException("over UDP, give --levels-channel too");
        }
        if (directory == null && nodes == null && market.startsWith(IPC)) {
            directory = "/dev/shm/levelwire-" + System.getProperty("user.name");
        }
        if (directory != null) {
            return nodes == null ? trade.toAppliance(directory, market, reports) : trade.toCluster(directory, nodes);
        }
        try (MediaDriver driver = MediaDriver.launchEmbedded(new MediaDriver.Context()
                .threadingMode(ThreadingMode.SHARED)
                .publicationTermBufferLength(1 << 20)
                .dirDeleteOnShutdown(true))) {
            String own = driver.aeronDirectoryName();
            return nodes == null ? trade.toAppliance(own, market, reports) : trade.toCluster(own, nodes);
        }
    }

    private long toAppliance(String directory, String market, String reports) {
        String untethered = reports + (reports.contains("?") ? "|" : "?") + "tether=false";
        try (FeedPublisher feed = FeedPublisher.connect(Path.of(directory), market, untethered, TIMEOUT)) {
            // Numbered, from where the journal ends, so that a tick which is sent again applies once.
            TickWriter writer = new TickWriter(SOURCE, feed.journaled(SOURCE) + 1);
            // In feed time, a large step in time needs a Clock message first. In wall time the message is ignored.
            feed.send(writer.buffer(), writer.clock(timeNs, false));
            feed.send(writer.buffer(), writer.trade(timeNs, instrument, price));
            feed.flush();
            return feed.refusals();
        }
    }

    /** Offers one envelope to whichever node leads, until it has the receipt. The nodes apply it once. */
    private long toCluster(String directory, String nodes) throws IOException {
        StringJoiner endpoints = new StringJoiner(",");
        String own = "";
        int id = 0;
        for (String node : nodes.split(",", -1)) {
            own = ownHost(node);
            endpoints.add(id++ + "=" + node);
        }
        ExpandableArrayBuffer envelope = new ExpandableArrayBuffer();
        int length = encodeEnvelope(envelope);
        EgressListener receipts = (session, time, buffer, offset, size, frame) -> onEgress(buffer, offset);
        String cause = "there was no receipt";
        for (long startNs = System.nanoTime(); refusals < 0; LockSupport.parkNanos(RESEND_NS)) {
            if (System.nanoTime() - startNs > TIMEOUT.toNanos()) {
                throw new IllegalStateException(
                        "the cluster at " + nodes + " has not acknowledged the trade: " + cause);
            }
            try (AeronCluster cluster = AeronCluster.connect(new AeronCluster.Context()
                    .aeronDirectoryName(directory)
                    .messageTimeoutNs(SESSION_NS)
                    .ingressChannel("aeron:udp?term-length=1m|interface=" + own)
                    .ingressEndpoints(endpoints.toString())
                    .egressChannel("aeron:udp?term-length=256k|endpoint=" + own + ":0")
                    .egressListener(receipts))) {
                for (long openedNs = System.nanoTime(); refusals < 0 && System.nanoTime() - openedNs < SESSION_NS; ) {
                    cluster.offer(envelope, 0, length);
                    LockSupport.parkNanos(RESEND_NS);
                    cluster.pollEgress();
                }
            } catch (AeronException noLeader) {
                cause = String.valueOf(noLeader.getMessage());
            }
        }
        return refusals;
    }

    private int encodeEnvelope(ExpandableArrayBuffer envelope) {
        // The envelope has a number, so its ticks need none.
        TickWriter writer = new TickWriter();
        ExpandableArrayBuffer contents = new ExpandableArrayBuffer();
        int length = append(contents, 0, writer.buffer(), writer.clock(timeNs, false));
        length = append(contents, length, writer.buffer(), writer.trade(timeNs, instrument, price));
        return new EnvelopeEncoder()
                .wrapAndApplyHeader(envelope, 0, new MessageHeaderEncoder())
                .sender(UUID.randomUUID().getLeastSignificantBits())
                .sequence(1)
                .acknowledged(0)
                .kind(EnvelopeKind.MARKET)
                .putContents(contents, 0, length)
                .limit();
    }

    private void onEgress(DirectBuffer buffer, int offset) {
        MessageHeaderDecoder header = new MessageHeaderDecoder().wrap(buffer, offset);
        if (header.templateId() == ReceiptDecoder.TEMPLATE_ID) {
            ReceiptDecoder receipt = new ReceiptDecoder().wrapAndApplyHeader(buffer, offset, header);
            if (receipt.sequence() >= 1) {
                refusals = receipt.refusals();
            }
        }
    }

    private static int append(ExpandableArrayBuffer contents, int offset, DirectBuffer message, int length) {
        contents.putInt(offset, length, ByteOrder.LITTLE_ENDIAN);
        contents.putBytes(offset + Integer.BYTES, message, 0, length);
        return offset + Integer.BYTES + length;
    }

    /** Returns this machine's address on the route to a node. Finding that out sends nothing. */
    private static String ownHost(String node) throws IOException {
        if (!node.matches("[^:]+:[0-9]{1,5}")) {
            throw new IllegalArgumentException("the node '" + node + "' is not HOST:PORT");
        }
        int colon = node.indexOf(':');
        try (DatagramSocket socket = new DatagramSocket(null)) {
            socket.connect(
                    new InetSocketAddress(node.substring(0, colon), Integer.parseInt(node.substring(colon + 1))));
            return socket.getLocalAddress().getHostAddress();
        }
    }

    private static void exit(int code, String message) {
        System.err.println(message);
        System.exit(code);
    }
}
