package io.levelwire.examples.client;

import io.aeron.Aeron;
import io.aeron.ChannelUri;
import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.aeron.exceptions.AeronException;
import io.aeron.exceptions.RegistrationException;
import io.aeron.logbuffer.FragmentHandler;
import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.DirectoryDecoder;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Streams;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Prints each index's present level, and then every level and close once and in order, through restarts and fail-overs.
 * It is one file, so that {@code java} runs it from source.
 */
public final class PrintLevels implements LevelListener {
    private static final String USAGE = """
            Usage: PrintLevels [DRIVER_DIRECTORY] [--sbe]
                   PrintLevels [DRIVER_DIRECTORY] [--sbe] --levels-channel URI [--request-channel URI]
                   PrintLevels [DRIVER_DIRECTORY] [--sbe] --cluster HOST:PORT,HOST:PORT,...
            --sbe writes the messages as they arrive, each after its length as a little-endian uint32.""";
    private static final String IPC = "aeron:ipc";

    /** A node offers the levels on its sixth port. */
    private static final int LEVELS_PORT_OFFSET = 5;

    // The view outlasts each connection, and asks for what was published in between.
    private final LevelView view = new LevelView(this);

    /** The number of the last output that each index's first line accounts for. */
    private final Map<IndexLevel, Long> joined = new WeakHashMap<>();

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final DirectoryDecoder directory = new DirectoryDecoder();
    private final Map<String, String> options;
    private final List<String> destinations = new ArrayList<>();
    private final List<String> requestChannels = new ArrayList<>();
    private final String levelsChannel;

    private PrintLevels(Map<String, String> options) throws IOException {
        this.options = options;
        String nodes = options.get("--cluster");
        if (nodes == null) {
            levelsChannel = options.getOrDefault("--levels-channel", IPC);
            requestChannels.add(options.getOrDefault("--request-channel", IPC));
            return;
        }
        // One subscription takes every node's levels, and every node is asked. Only the leader publishes and answers.
        levelsChannel = "aeron:udp?control-mode=manual";
        for (String node : nodes.split(",", -1)) {
            if (!node.matches("[^:]+:[0-9]{1,5}")) {
                throw new IllegalArgumentException("the node '" + node + "' is not HOST:PORT");
            }
            String host = node.substring(0, node.indexOf(':'));
            int port = Integer.parseInt(node.substring(host.length() + 1));
            String own = ownHost(new InetSocketAddress(host, port));
            destinations.add("aeron:udp?endpoint=" + own + ":0|control=" + host + ":" + (port + LEVELS_PORT_OFFSET));
            requestChannels.add("aeron:udp?endpoint=" + node + "|interface=" + own);
        }
    }

    public static void main(String[] arguments) {
        try {
            new PrintLevels(options(arguments)).run();
        } catch (IllegalArgumentException | IOException | RegistrationException e) {
            System.err.println(e.getMessage() + "\n" + USAGE);
            System.exit(2);
        }
        System.exit(0);
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {
        // The levels stream may begin before the refresh from which the first line came.
        if (view.sequence() > joined.computeIfAbsent(index, unseen -> 0L)) {
            print(index);
        }
    }

    @Override
    public void onClose(IndexLevel index, IndexCloseDecoder close) {
        onLevel(index, Trigger.NULL_VAL);
    }

    @Override
    public void onGap(long firstSequence, long lastSequence) {
        System.err.println("gap: outputs " + firstSequence + " to " + lastSequence + " are lost");
    }

    private void run() {
        String driver = options.get("directory");
        boolean ownDriver = driver == null && !levelsChannel.startsWith(IPC);
        if (driver == null) {
            driver = ownDriver ? launchDriver() : "/dev/shm/levelwire-" + System.getProperty("user.name");
        }
        while (!System.out.checkError()) {
            try (Aeron aeron = Aeron.connect(new Aeron.Context()
                    .aeronDirectoryName(driver)
                    .driverTimeoutMs(ownDriver ? 20_000 : 3_000)
                    .useConductorAgentInvoker(true)
                    .errorHandler(error -> System.err.println(error.getMessage())))) {
                follow(aeron);
            } catch (RegistrationException badChannel) {
                throw badChannel;
            } catch (AeronException e) {
                System.err.println(e.getMessage());
            }
        }
    }

    /** Returns when the driver has gone. */
    private void follow(Aeron aeron) {
        Subscription levels = subscribe(aeron, Streams.LEVELS);
        Subscription refresh = subscribe(aeron, Streams.REFRESH);
        IdleStrategy idle = new BackoffIdleStrategy();
        if (options.containsKey("--sbe")) {
            FragmentHandler write = copied((buffer, offset, length, frame) -> write(buffer, offset, length));
            while (!aeron.isClosed() && !System.out.checkError()) {
                int work = refresh.poll(write, 64) + levels.poll(write, 64);
                idle.idle(work + aeron.conductorAgentInvoker().invoke());
            }
            return;
        }
        Subscription missed = subscribe(aeron, Streams.RETRANSMISSIONS);
        List<Publication> requests = new ArrayList<>();
        for (String channel : requestChannels) {
            requests.add(
                    aeron.addExclusivePublication(with(channel, "term-length", "64k"), Streams.RETRANSMIT_REQUESTS));
        }
        view.requestWith((buffer, offset, length) -> {
            boolean sent = false;
            for (Publication each : requests) {
                sent |= each.offer(buffer, offset, length) > 0;
            }
            return sent;
        });
        FragmentHandler onLevels = copied((buffer, offset, length, frame) -> view.onOutput(buffer, offset, length));
        FragmentHandler onRefresh = copied((buffer, offset, length, frame) -> onRefresh(buffer, offset));
        FragmentHandler onMissed = copied((buffer, offset, length, frame) -> view.onRetransmission(buffer, offset));
        while (!aeron.isClosed() && !System.out.checkError()) {
            int work = refresh.poll(onRefresh, 64) + missed.poll(onMissed, 64) + view.poll(System.nanoTime());
            work += view.isComplete() ? levels.poll(onLevels, 64) : 0;
            idle.idle(work + aeron.conductorAgentInvoker().invoke());
        }
    }

    /** Prints the present level of each index that is new to this subscriber. */
    private void onRefresh(DirectBuffer buffer, int offset) {
        view.onRefresh(buffer, offset);
        if (view.isBehind() || header.wrap(buffer, offset).templateId() != DirectoryDecoder.TEMPLATE_ID) {
            return;
        }
        long sequence =
                directory.wrapAndApplyHeader(buffer, offset, header).stamp().sequence();
        for (DirectoryDecoder.EntriesDecoder entry : directory.entries()) {
            IndexLevel index = view.index(entry.index());
            if (index != null && joined.putIfAbsent(index, sequence) == null) {
                print(index);
            }
        }
    }

    private Subscription subscribe(Aeron aeron, int stream) {
        // Untethered, a slow subscriber holds up nobody.
        Subscription subscription = aeron.addSubscription(with(levelsChannel, "tether", "false"), stream);
        destinations.forEach(subscription::addDestination);
        return subscription;
    }

    private static void print(IndexLevel index) {
        if (index.hasLevel()) {
            System.out.println(index.id() + " " + index.level().toPlainString() + " " + index.status());
        }
    }

    private static void write(DirectBuffer buffer, int offset, int length) {
        UnsafeBuffer framed = new UnsafeBuffer(new byte[Integer.BYTES + length]);
        framed.putInt(0, length, ByteOrder.LITTLE_ENDIAN);
        framed.putBytes(Integer.BYTES, buffer, offset, length);
        System.out.writeBytes(framed.byteArray());
    }

    /** The driver clears the log under a subscriber that it has dropped, so only a copy of a message is safe to read. */
    private static FragmentHandler copied(FragmentHandler handler) {
        UnsafeBuffer copy = new UnsafeBuffer(new byte[Streams.MAX_MESSAGE_LENGTH]);
        return (buffer, offset, length, frame) -> {
            int term = frame.termId();
            copy.putBytes(0, buffer, offset, Math.min(length, copy.capacity()));
            VarHandle.acquireFence();
            if (frame.termId() == term && frame.streamId() != 0 && length <= copy.capacity()) {
                handler.onFragment(copy, 0, length, frame);
            }
        };
    }

    /** Starts a media driver that ends with this process, and returns its directory. */
    private static String launchDriver() {
        MediaDriver driver = MediaDriver.launchEmbedded(
                new MediaDriver.Context().threadingMode(ThreadingMode.SHARED).dirDeleteOnShutdown(true));
        Runtime.getRuntime().addShutdownHook(new Thread(driver::close));
        return driver.aeronDirectoryName();
    }

    /** Returns this machine's address on the route to a node. Finding that out sends nothing. */
    private static String ownHost(InetSocketAddress node) throws IOException {
        try (DatagramSocket socket = new DatagramSocket(null)) {
            socket.connect(node);
            return socket.getLocalAddress().getHostAddress();
        }
    }

    private static String with(String channel, String parameter, String unlessGiven) {
        ChannelUri uri = ChannelUri.parse(channel);
        uri.put(parameter, uri.get(parameter, unlessGiven));
        return uri.toString();
    }

    private static Map<String, String> options(String[] arguments) {
        Map<String, String> options = new HashMap<>();
        for (int next = 0; next < arguments.length; ) {
            String argument = arguments[next++];
            if (List.of("--levels-channel", "--request-channel", "--cluster").contains(argument)) {
                if (next == arguments.length) {
                    throw new IllegalArgumentException(argument + " needs a value");
                }
                options.put(argument, arguments[next++]);
            } else if (argument.equals("--sbe")) {
                options.put(argument, "");
            } else if (argument.startsWith("-") || options.put("directory", argument) != null) {
                throw new IllegalArgumentException("unexpected argument " + argument);
            }
        }
        return options;
    }
}
