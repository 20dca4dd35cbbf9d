package io.levelwire.benchmarks.pipeline;

import com.paritytrading.philadelphia.FIXConfig;
import com.paritytrading.philadelphia.FIXConnection;
import com.paritytrading.philadelphia.FIXMessage;
import com.paritytrading.philadelphia.FIXVersion;
import com.paritytrading.philadelphia.fix44.FIX44MsgTypes;
import com.paritytrading.philadelphia.fix44.FIX44Tags;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.codecs.sbe.HeartbeatDecoder;
import io.levelwire.codecs.sbe.LevelsDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.StampDecoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.tool.fix.FixAcceptor;
import io.levelwire.gateway.tool.fix.FixSettings;
import io.levelwire.gateway.tool.fix.LevelRelay;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;

/** The appliance's output while fifty FIX clients follow it, of which one reads nothing until the end. */
public final class FixFanOut {
    private static final int CLIENTS = 50;
    private static final int INDICES_PER_CLIENT = 20;
    private static final int TICKS_PER_SECOND = 2_000;

    /** {@code missing} counts outputs that a subscriber without retransmission lost, and {@code current} clients that end at the latest levels. */
    public record Result(long outputs, long missing, long updates, long current) {}

    private FixFanOut() {}

    /** Runs for a number of seconds. */
    public static Result measure(int seconds) throws IOException {
        Workload wide = Workload.wide();
        FixSettings settings = new FixSettings(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                null,
                CLIENTS,
                wide.baskets().size(),
                1 << 16,
                LoadGenerator.PATIENCE);
        List<BenchClient> clients = new ArrayList<>();
        AtomicBoolean running = new AtomicBoolean(true);
        try (PipelineFixture fixture = new PipelineFixture(false);
                LiveAppliance live = new LiveAppliance(
                        fixture.journal, fixture.profile, WorkloadMessages.setUp(wide, index -> true));
                DriverConnection connection =
                        DriverConnection.connect(fixture.profile.channels(), LoadGenerator.PATIENCE);
                FixAcceptor acceptor = new FixAcceptor(settings, line -> {})) {
            OutputWitness witness = new OutputWitness(connection.subscribeToOutputs(Streams.LEVELS));
            CompletableFuture<Void> relay = inThread(() -> new LevelRelay(acceptor, line -> {})
                    .follow(connection, LoadGenerator.PATIENCE, acceptor::start, running::get));
            try {
                clients.add(new BenchClient(
                        acceptor.address(), "STALLED", 0, wide.baskets().size()));
                for (int i = 1; i < CLIENTS; i++) {
                    clients.add(
                            new BenchClient(acceptor.address(), "C" + i, i * INDICES_PER_CLIENT, INDICES_PER_CLIENT));
                }
                pollUntil(
                        witness,
                        clients,
                        () -> witness.heartbeats > 0
                                && clients.stream().allMatch(client -> client.levels.size() == client.indices));
                CompletableFuture<Void> feed = inThread(() -> {
                    try (LoadGenerator generator = new LoadGenerator(live, fixture.profile.channels(), wide)) {
                        generator.pace(TICKS_PER_SECOND, (long) seconds * TICKS_PER_SECOND);
                    }
                });
                pollUntil(witness, clients.subList(1, CLIENTS), feed::isDone);
                feed.join();
                // A heartbeat after the last output shows whether the end is missing.
                long heartbeats = witness.heartbeats;
                pollUntil(
                        witness,
                        clients,
                        () -> witness.heartbeats > heartbeats + 1
                                && clients.stream().allMatch(client -> client.agreesWith(witness)));
                return new Result(
                        witness.outputs,
                        witness.missing,
                        clients.stream().mapToLong(client -> client.updates).sum(),
                        clients.stream()
                                .filter(client -> client.agreesWith(witness))
                                .count());
            } finally {
                running.set(false);
                relay.join();
                clients.forEach(client -> CloseHelper.quietClose(client.connection));
            }
        }
    }

    private static CompletableFuture<Void> inThread(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task, "levelwire-bench-fix").start());
    }

    /** Gives up after a time, and the figures then show what is lacking. */
    private static void pollUntil(OutputWitness witness, List<BenchClient> clients, BooleanSupplier done)
            throws IOException {
        long deadlineNs = System.nanoTime() + LoadGenerator.PATIENCE.toNanos();
        while (!done.getAsBoolean() && System.nanoTime() - deadlineNs < 0) {
            witness.levels.poll(witness, Integer.MAX_VALUE);
            for (BenchClient client : clients) {
                client.connection.receive();
            }
            LockSupport.parkNanos(1_000_000);
        }
    }

    private static final class OutputWitness implements FragmentHandler {
        final Subscription levels;
        final Map<Long, BigDecimal> latest = new HashMap<>();
        long outputs;
        long missing;
        long heartbeats;
        private final MessageHeaderDecoder header = new MessageHeaderDecoder();
        private final StampDecoder stamp = new StampDecoder();
        private final LevelsDecoder message = new LevelsDecoder();
        private long sequence = -1;

        OutputWitness(Subscription levels) {
            this.levels = levels;
        }

        @Override
        public void onFragment(DirectBuffer buffer, int offset, int length, Header frame) {
            int counted = header.wrap(buffer, offset).templateId() == HeartbeatDecoder.TEMPLATE_ID ? 0 : 1;
            long next = stamp.wrap(buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH)
                    .sequence();
            missing += sequence < 0 ? 0 : next - counted - sequence;
            sequence = next;
            outputs += counted;
            heartbeats += 1 - counted;
            if (header.templateId() == LevelsDecoder.TEMPLATE_ID) {
                for (LevelsDecoder.EntriesDecoder entry :
                        message.wrapAndApplyHeader(buffer, offset, header).entries()) {
                    latest.put(entry.index(), BigDecimal.valueOf(entry.level(), entry.decimals()));
                }
            }
        }
    }

    private static final class BenchClient {
        final FIXConnection connection;
        final Map<String, String> levels = new HashMap<>();
        final int indices;
        long updates;

        BenchClient(InetSocketAddress address, String compId, int first, int indices) throws IOException {
            this.indices = indices;
            SocketChannel channel = SocketChannel.open(address);
            channel.configureBlocking(false);
            FIXConfig config = FIXConfig.newBuilder()
                    .setVersion(FIXVersion.FIX_4_4)
                    .setSenderCompID(compId)
                    .setTargetCompID("LEVELWIRE")
                    .setHeartBtInt(0)
                    .setMaxFieldCount(indices + 64)
                    .setRxBufferCapacity(1 << 16)
                    .setTxBufferCapacity(1 << 16)
                    .build();
            connection = new FIXConnection(channel, config, this::onMessage, System.currentTimeMillis());
            connection.sendLogon(true);
            FIXMessage request = connection.create();
            connection.prepare(request, FIX44MsgTypes.MarketDataRequest);
            request.addField(FIX44Tags.MDReqID).setInt(1);
            request.addField(FIX44Tags.SubscriptionRequestType).setChar('1');
            request.addField(FIX44Tags.MarketDepth).setInt(0);
            request.addField(FIX44Tags.NoMDEntryTypes).setInt(1);
            request.addField(FIX44Tags.MDEntryType).setChar('3');
            request.addField(FIX44Tags.NoRelatedSym).setInt(indices);
            for (int i = first; i < first + indices; i++) {
                request.addField(FIX44Tags.Symbol).setString(WorkloadMessages.indexId(i));
            }
            connection.send(request);
        }

        boolean agreesWith(OutputWitness witness) {
            return levels.size() == indices
                    && levels.entrySet().stream()
                            .allMatch(level -> level.getValue()
                                    .equals(String.valueOf(witness.latest.get(Symbols.key(level.getKey())))));
        }

        private void onMessage(FIXMessage message) {
            if (message.valueOf(FIX44Tags.Symbol) == null) {
                return;
            }
            updates++;
            levels.put(
                    String.valueOf(message.valueOf(FIX44Tags.Symbol)),
                    String.valueOf(message.valueOf(FIX44Tags.MDEntryPx)));
        }
    }
}
