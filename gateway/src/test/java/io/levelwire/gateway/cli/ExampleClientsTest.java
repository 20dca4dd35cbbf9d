package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.aeron.ClusterMembers;
import io.levelwire.gateway.demo.LocalCluster;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example subscriber and feed, each run from its source file. */
@SlowTest
class ExampleClientsTest {
    @TempDir
    Path scratch;

    @Test
    void overIpc() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        try (Child run = fixture.run()) {
            run.awaitErr("Ready");
            joinAndTrade(List.of(fixture.aeron()), List.of(fixture.aeron()));
        }
    }

    @Test
    void overUdp() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        String control = "aeron:udp?control=127.0.0.1:" + freePort();
        String market = "aeron:udp?endpoint=127.0.0.1:" + freePort();
        String requests = "aeron:udp?endpoint=127.0.0.1:" + freePort();
        String levels = control + "|endpoint=127.0.0.1:0";
        try (Child run = fixture.child(
                "run",
                scratch,
                "--journal=" + fixture.journal(),
                "--clock=feed",
                "--seconds=200",
                "--levels-channel=" + control + "|control-mode=dynamic|fc=max",
                "--market-channel=" + market,
                "--request-channel=" + requests)) {
            run.awaitErr("Ready");
            joinAndTrade(
                    List.of("--levels-channel", levels, "--request-channel", requests + "|interface=127.0.0.1"),
                    List.of("--levels-channel", levels, "--market-channel", market + "|interface=127.0.0.1"));
        }
    }

    @Test
    void againstACluster() throws IOException {
        ApplianceFixture.in(scratch, "");
        try (LocalCluster cluster =
                new LocalCluster(3, scratch, scratch, scratch, "term_mib = 1", List.of("-XX:TieredStopAtLevel=1"))) {
            ClusterMembers members = cluster.profile().channels().nodes();
            String nodes = IntStream.range(0, members.count())
                    .mapToObj(node -> members.endpoint(node, ClusterMembers.Port.INGRESS))
                    .collect(Collectors.joining(","));
            joinAndTrade(List.of("--cluster", nodes), List.of("--cluster", nodes));
        }
    }

    /** The subscriber joins between two trades, so its first line can come from the refresh only. */
    private void joinAndTrade(List<Object> subscriberOptions, List<Object> feedOptions) throws IOException {
        trade(feedOptions, "100.50");
        try (Child subscriber = example("PrintLevels", subscriberOptions.stream())) {
            subscriber.awaitUntil(() -> subscriber.out().contains("ONE 100.50 LIVE"));
            trade(feedOptions, "101.25");
            subscriber.awaitUntil(() -> subscriber.out().contains("ONE 101.25 LIVE"));
            assertThat(subscriber.stop().out().lines()).containsExactly("ONE 100.50 LIVE", "ONE 101.25 LIVE");
        }
    }

    private void trade(List<Object> options, String price) throws IOException {
        try (Child feed =
                example("SendTrade", Stream.concat(options.stream(), Stream.of("2025-06-03T12:00:00Z", "A", price)))) {
            assertThat(feed.finish().code()).as(feed.err()).isZero();
        }
    }

    private Child example(String name, Stream<Object> arguments) throws IOException {
        Path source =
                Places.HOME.resolve("examples/clients/src/main/java/io/levelwire/examples/client/" + name + ".java");
        return new Child(System.getProperty("java.class.path"), source.toString(), scratch, arguments.toArray());
    }

    private static int freePort() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
