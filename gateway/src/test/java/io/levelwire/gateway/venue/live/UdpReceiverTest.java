package io.levelwire.gateway.venue.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenueLimits;
import io.levelwire.gateway.venue.VenuePacket;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UdpReceiverTest {
    private final VenueCounters counters = new VenueCounters();
    private final List<String> warnings = new ArrayList<>();
    private final ByteBuffer datagram = ByteBuffer.allocateDirect(100);
    private LiveConfig config;
    private UdpReceiver receiver;
    private DatagramChannel sender;
    private long bytes;

    @BeforeEach
    void open() throws IOException {
        InetSocketAddress address;
        try (DatagramSocket probe = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            address = new InetSocketAddress(InetAddress.getLoopbackAddress(), probe.getLocalPort());
        }
        config = new LiveConfig(
                List.of(new FeedAddress(5, "a", VenuePacket.Kind.INCREMENTAL, address, null)),
                65_536,
                VenueLimits.DEFAULT,
                IdleMode.SLEEP,
                Optional.empty(),
                Optional.empty());
        receiver = new UdpReceiver(config, () -> 1, counters, warnings::add);
        sender = DatagramChannel.open(StandardProtocolFamily.INET)
                .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .connect(address);
    }

    @AfterEach
    void close() throws IOException {
        receiver.close();
        sender.close();
    }

    @Test
    void anyFailureOfTheHandlerIsCountedAndTheFirstIsReported() throws IOException {
        deliver(3, packet -> {
            throw new IllegalStateException("broken");
        });
        deliver(1, packet -> bytes += packet.length());
        assertThat(bytes).isEqualTo(100);
        assertThat(counters.get(VenueCounter.BAD_PACKETS)).isEqualTo(3);
        assertThat(warnings).singleElement().asString().contains("packet 1 of channel 5 a", "broken");
    }

    @Test
    void receivingAllocatesNothing() throws IOException {
        com.sun.management.ThreadMXBean threads =
                (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
        VenueHandler handler = packet -> bytes += packet.length();
        long allocated = -1;
        for (int round = 0; round < 5 && allocated != 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            deliver(2000, handler);
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(allocated).isZero();
    }

    @Test
    void aPortThatIsTakenIsNamed() {
        assertThatThrownBy(() -> new UdpReceiver(config, () -> 1, counters, warnings::add))
                .isInstanceOf(EnvironmentException.class)
                .hasMessageContaining("cannot open channel 5 a");
    }

    private void deliver(int count, VenueHandler handler) throws IOException {
        long deadlineNs = System.nanoTime() + 20_000_000_000L;
        for (int i = 0; i < count; i++) {
            sender.write(datagram.clear());
            while (receiver.poll(handler) == 0) {
                if (System.nanoTime() > deadlineNs) {
                    throw new AssertionError("a datagram has not come");
                }
            }
        }
    }
}
