package io.levelwire.gateway.cli;

import io.levelwire.gateway.cluster.ClusterClient;
import io.levelwire.gateway.cluster.LocalCluster;
import io.levelwire.gateway.cluster.Tally;
import io.levelwire.gateway.core.DifferenceException;
import io.levelwire.gateway.core.Replay;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.Location;
import io.levelwire.gateway.feed.SimulatedMarket;
import io.levelwire.gateway.history.Listeners;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.transport.Driver;
import io.levelwire.gateway.transport.Gauge;
import io.levelwire.gateway.transport.Idling;
import io.levelwire.gateway.transport.LevelStreams;
import io.levelwire.gateway.transport.Link;
import io.levelwire.gateway.transport.Wiring;
import io.levelwire.gateway.watch.Display;
import io.levelwire.gateway.watch.Selection;
import io.levelwire.gateway.watch.TableDisplay;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.IdleStrategy;

/** The demo on a cluster of real processes, with a real feed and a real subscriber. */
final class ClusterDemo {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** Several JVMs that start together on a small machine have no time for the optimising compiler. */
    private static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1");

    private final PrintWriter out;
    private final PrintWriter err;
    private final Lifetime lifetime;
    private final boolean failOver;
    private final Tally tally = new Tally();
    private final Display display;

    private int killed = -1;
    private long killedNs;

    /** The latest output that the leader can have sent before it died. */
    private long lastOfOldLeader;

    private long failOverNs;

    ClusterDemo(PrintWriter out, PrintWriter err, Lifetime lifetime, boolean failOver) {
        this.out = out;
        this.err = err;
        this.lifetime = lifetime;
        this.failOver = failOver;
        display = new TableDisplay(out, new Selection(List.of()), Terminal.screen());
    }

    void run(int nodes, Path folder, Path journals, Path scratch) throws IOException {
        if (JournalReader.exists(journals)) {
            throw new BadInputException(
                    Location.of(journals),
                    "this is the journal of a single appliance",
                    "give the cluster a new directory");
        }
        LocalCluster cluster = new LocalCluster(nodes, folder, journals, scratch, "", QUICK_START);
        try (cluster) {
            err.println("A simulated market, into " + nodes + " node processes on loopback. Ctrl-C stops.");
            cluster.awaitAgreement();
            Wiring wiring = cluster.profile().wiring().inPrivate();
            Driver driver = Driver.launch(wiring.directory(), cluster.profile().driver());
            try (driver;
                    Link link = Link.connect(wiring, PATIENCE);
                    ClusterClient feed = new ClusterClient(link, PATIENCE)) {
                show(
                        cluster,
                        link,
                        feed,
                        new SimulatedMarket(
                                folder,
                                Replay.recover(cluster.journal(0), line -> {})
                                        .engine()
                                        .timeNs()));
            }
        }
        report(cluster, nodes);
    }

    private void show(LocalCluster cluster, Link link, ClusterClient feed, SimulatedMarket market) {
        LevelStreams streams = new LevelStreams(link, new Listeners(List.of(display, tally)));
        tally.follow(streams.view());
        streams.join(PATIENCE);
        feed.connect();
        lifetime.begin();
        IdleStrategy idle = Idling.SLEEP.strategy();
        while ((!lifetime.isOver() && !out.checkError())
                || (isFailingOver() && System.nanoTime() - killedNs < PATIENCE.toNanos())) {
            int work = market.sendDue(lifetime.elapsedNs(), feed) + streams.poll();
            feed.poll();
            if (failOver && killed < 0 && lifetime.isHalfOver()) {
                cluster.leader().ifPresent(leader -> kill(cluster, leader));
            } else if (isFailingOver() && streams.view().sequence() > lastOfOldLeader) {
                failOverNs = System.nanoTime() - killedNs;
                cluster.start(killed);
            }
            display.update(streams.view(), !isFailingOver(), System.nanoTime());
            idle.idle(work);
        }
        feed.flush();
        cluster.awaitAgreement();
        long outputs = cluster.read(0, Gauge.OUTPUTS);
        for (long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
                streams.view().sequence() < outputs && System.nanoTime() < deadlineNs; ) {
            idle.idle(streams.poll());
        }
    }

    private void kill(LocalCluster cluster, int leader) {
        killed = leader;
        killedNs = System.nanoTime();
        cluster.kill(leader);
        // It may have published outputs that it did not live to journal, but not without their inputs.
        lastOfOldLeader =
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
        Tally.Result result = tally.against(cluster.journal(0));
        out.println("levels_received " + result.heard());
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
