package io.levelwire.gateway.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The sending side of a simulated exchange, on 127.0.0.1: a free port for each feed, and a re-request server. */
final class LoopbackExchange implements AutoCloseable {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final DatagramChannel sender =
            DatagramChannel.open(StandardProtocolFamily.INET).bind(new InetSocketAddress(LOOPBACK, 0));
    private final DatagramChannel server =
            DatagramChannel.open(StandardProtocolFamily.INET).bind(new InetSocketAddress(LOOPBACK, 0));
    private final Map<String, Integer> ports = new TreeMap<>();
    private long sent;

    LoopbackExchange(String... feeds) throws IOException {
        server.configureBlocking(false);
        List<DatagramSocket> probes = new ArrayList<>();
        for (String feed : feeds) {
            DatagramSocket probe = new DatagramSocket(0, LOOPBACK);
            probes.add(probe);
            ports.put(feed, probe.getLocalPort());
        }
        probes.forEach(DatagramSocket::close);
    }

    /** Returns the table of its one channel. */
    String channel(boolean hasServer) {
        return ports.entrySet().stream()
                .map(feed -> feed.getKey() + " = '127.0.0.1:" + feed.getValue() + "'\n")
                .collect(Collectors.joining(
                        "",
                        "[[channel]]\nid = 310\n",
                        hasServer ? "request = '127.0.0.1:" + server.socket().getLocalPort() + "'\n" : ""));
    }

    void send(String feed, byte[] packet) {
        try {
            sender.send(ByteBuffer.wrap(packet), new InetSocketAddress(LOOPBACK, ports.get(feed)));
            sent++;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends packets on both lines, each a few places out of order. One in five is lost on one line, and one in ten is repeated. */
    void sendImpaired(List<byte[]> packets, Random random) {
        record Delivery(int slot, String line, int packet) {}
        List<Delivery> deliveries = new ArrayList<>();
        for (int i = 0; i < packets.size(); i++) {
            int loss = random.nextInt(10);
            for (int line = 0; line < 2; line++) {
                for (int copies = loss == line ? 0 : random.nextInt(10) == 0 ? 2 : 1; copies > 0; copies--) {
                    deliveries.add(new Delivery(i + random.nextInt(4), line == 0 ? "a" : "b", i));
                }
            }
        }
        deliveries.sort(Comparator.comparingInt(Delivery::slot));
        deliveries.forEach(delivery -> send(delivery.line(), packets.get(delivery.packet())));
    }

    /** Answers the requests that have come. */
    void answer(UnaryOperator<byte[]> answers) {
        try {
            ByteBuffer request = ByteBuffer.allocate(20);
            for (SocketAddress client = server.receive(request);
                    client != null;
                    client = server.receive(request.clear())) {
                server.send(ByteBuffer.wrap(answers.apply(request.array())), client);
                sent++;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    long sent() {
        return sent;
    }

    @Override
    public void close() throws IOException {
        sender.close();
        server.close();
    }
}
