package io.levelwire.gateway.demo;

import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.client.ClusterClient;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.runtime.RunDuration;
import io.levelwire.gateway.sequencer.DifferenceException;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.tool.calc.CompositeLevelListener;
import io.levelwire.gateway.tool.watch.LevelDisplay;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.IdleStrategy;

/** The demo on a cluster of real processes, with a real feed and a real subscriber. */
public final class ClusterDemo {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    /** Several JVMs that start together on a small machine have no time for the optimising compiler. */
    private static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1");

    private final PrintWriter out;
    private final PrintWriter err;
    private final RunDuration duration;
    private final boolean failOver;
    private final DeliveryAudit audit = new DeliveryAudit();
    private final LevelDisplay display;

    private int killed = -1;
    private long killedNs;

    /** The latest output that the leader can have sent before it died. */
    private long oldLeaderSequence;

    private long failOverNs;

    public ClusterDemo(PrintWriter out, PrintWriter err, LevelDisplay display, RunDuration duration, boolean failOver) {
        this.out = out;
        this.err = err;
        this.duration = duration;
        this.failOver = failOver;
        this.display = display;
    }

    public void run(int nodes, Path folder, Path journals, Path scratch) throws IOException {
        if (JournalReader.exists(journals)) {
            throw new BadInputException(
                    journals, "this is the journal of a single appliance", "give the cluster a new directory");
        }
        LocalCluster cluster = new LocalCluster(nodes, folder, journals, scratch, "", QUICK_START);
        try (cluster) {
            err.println("A simulated market, into " + nodes + " node processes on loopback. Ctrl-C stops.");
            cluster.awaitAgreement();
            ChannelConfig channels = cluster.profile().channels().withPrivateDriver();
            EmbeddedDriver driver = EmbeddedDriver.launch(
                    channels.directory(), cluster.profile().driver());
            try (driver;
                    DriverConnection connection = DriverConnection.connect(channels, TIMEOUT);
                    ClusterClient feed = new ClusterClient(connection, TIMEOUT)) {
                long startNs =
                        Replay.recover(cluster.journal(0), line -> {}).engine().timeNs();
                show(cluster, connection, feed, new SimulatedMarket(folder, startNs));
            }
        }
        report(cluster, nodes);
    }

    private void show(LocalCluster cluster, DriverConnection connection, ClusterClient feed, SimulatedMarket market) {
        LevelSubscriber subscriber =
                new LevelSubscriber(connection, new CompositeLevelListener(List.of(display, audit)));
        audit.follow(subscriber.view());
        subscriber.join(TIMEOUT);
        feed.connect();
        duration.begin();
        IdleStrategy idle = IdleMode.SLEEP.strategy();
        while ((!duration.isOver() && !out.checkError())
                || (isFailingOver() && System.nanoTime() - killedNs < TIMEOUT.toNanos())) {
            int work = market.sendDue(duration.elapsedNs(), feed) + subscriber.poll();
            feed.poll();
            if (failOver && killed < 0 && duration.isHalfOver()) {
                cluster.leader().ifPresent(leader -> kill(cluster, leader));
            } else if (isFailingOver() && subscriber.view().sequence() > oldLeaderSequence) {
                failOverNs = System.nanoTime() - killedNs;
                cluster.start(killed);
            }
            display.update(subscriber.view(), !isFailingOver(), System.nanoTime());
            idle.idle(work);
        }
        feed.flush();
        cluster.awaitAgreement();
        long outputs = cluster.read(0, CounterDescriptor.OUTPUTS);
        for (long deadlineNs = System.nanoTime() + TIMEOUT.toNanos();
                subscriber.view().sequence() < outputs && System.nanoTime() < deadlineNs; ) {
            idle.idle(subscriber.poll());
        }
    }

    private void kill(LocalCluster cluster, int leader) {
        killed = leader;
        killedNs = System.nanoTime();
        cluster.kill(leader);
        // It may have published outputs that it did not live to journal, but not without their inputs.
        oldLeaderSequence =
                Replay.recover(cluster.journal(leader), line -> {}).engine().outputCount();
    }

    private boolean isFailingOver() {
        return killed >= 0 && failOverNs == 0;
    }

    private void report(LocalCluster cluster, int nodes) {
        byte[] state = null;
        for (int node = 0; node < nodes; node++) {
            Replay replay = Replay.of(cluster.journal(node));
            out.println("Replay of node-" + node + (node == killed ? ", which led, was killed and came back: " : ": ")
                    + replay.summary());
            state = state == null ? replay.engine().snapshot() : state;
            if (!Arrays.equals(state, replay.engine().snapshot())) {
                throw new DifferenceException("the journals of node-0 and node-" + node + " end in different states");
            }
        }
        DeliveryAudit.Result result = audit.compareWith(cluster.journal(0));
        out.println("levels_received " + result.received());
        out.println("levels_missed " + result.missed());
        out.println("levels_duplicated " + result.duplicated());
        if (killed >= 0) {
            out.println("failover_ms " + TimeUnit.NANOSECONDS.toMillis(failOverNs));
        }
        if (result.missed() + result.duplicated() > 0) {
            throw new DifferenceException("the subscriber did not get every level once");
        }
    }
}
