package io.levelwire.gateway.demo;

import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.ClusterMembers;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.CounterValues;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.TextFile;
import io.levelwire.gateway.runtime.ChildProcess;
import io.levelwire.gateway.runtime.Profile;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agrona.IoUtil;

/** A cluster of node processes on this machine's loopback, in feed time, for the demo and for measuring. */
public final class LocalCluster implements AutoCloseable {
    private static final String HOST = "127.0.0.1";

    /** Below the ports that Linux hands out by itself. */
    private static final int FIRST_PORT = 21_000;

    private static final int LAST_PORT = 32_000;
    private static final int PORTS_PER_NODE = ClusterMembers.Port.values().length;
    private static final Duration TIMEOUT = Duration.ofSeconds(90);

    private final Path folder;
    private final Path journals;
    private final Path scratch;
    private final List<String> flags;
    private final Profile profile;
    private final ChannelConfig baseChannels;
    private final Process[] processes;

    /**
     * Starts the nodes, with journals {@code node-0} and so on.
     *
     * @param scratch takes the profile and the nodes' logs
     * @param settings further lines of the profile
     * @param flags further JVM flags
     */
    public LocalCluster(int count, Path folder, Path journals, Path scratch, String settings, List<String> flags)
            throws IOException {
        if (count != 3 && count != 5) {
            throw new BadInputException("a cluster cannot have " + count + " nodes", "give 3 or 5");
        }
        this.folder = folder;
        this.journals = journals;
        this.scratch = scratch;
        this.flags = flags;
        Files.writeString(profileFile(), settings + "\n" + settings(count));
        profile = Profile.read(profileFile().toString(), new ProblemReport(line -> {}));
        baseChannels = profile.channels().withPrivateDriver();
        processes = new Process[count];
        IntStream.range(0, count).forEach(this::start);
    }

    /** Returns the lines of a profile for nodes that share this machine, on ports that are free now. */
    public static String settings(int count) {
        int first = freePorts(count * PORTS_PER_NODE);
        return IntStream.range(0, count)
                .mapToObj(node -> '"' + HOST + ":" + (first + node * PORTS_PER_NODE) + '"')
                .collect(Collectors.joining(
                        ", ",
                        "pin = false\nidle = \"nap\"\ndriver_idle = \"nap\"\nwarm_up = false\nconsole = false\ncluster_nodes = [",
                        "]\n"));
    }

    /** Returns the profile of the nodes, and of their clients. */
    public Profile profile() {
        return profile;
    }

    public Path profileFile() {
        return scratch.resolve("cluster.toml");
    }

    public Path journal(int node) {
        return journals.resolve("node-" + node);
    }

    public long pid(int node) {
        return processes[node].pid();
    }

    /** Starts a node that is not running. */
    public void start(int node) {
        List<String> arguments = List.of(
                "run",
                folder.toString(),
                "--journal=" + journal(node),
                "--clock=feed",
                "--node=" + node,
                "--profile=" + profileFile(),
                "--aeron-dir=" + nodeChannels(node).directory());
        try {
            processes[node] = ChildProcess.withJvmFlags(flags, arguments)
                    .redirectErrorStream(true)
                    .redirectOutput(
                            ProcessBuilder.Redirect.appendTo(logFile(node).toFile()))
                    .start();
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot start node " + node + ": " + e.getMessage(), "check the machine's limits", e);
        }
    }

    /** Ends a node with SIGKILL. */
    public void kill(int node) {
        processes[node].destroyForcibly().onExit().join();
        IoUtil.delete(nodeChannels(node).directory().toFile(), true);
    }

    /** Returns the node that is publishing, if there is just one. */
    public OptionalInt leader() {
        int[] leaders = IntStream.range(0, processes.length)
                .filter(node ->
                        read(node, CounterDescriptor.PUBLISHING) == 1 && read(node, CounterDescriptor.INPUTS) > 0)
                .toArray();
        return leaders.length == 1 ? OptionalInt.of(leaders[0]) : OptionalInt.empty();
    }

    /** Returns a counter of a node, or 0 if that is not running. */
    public long read(int node, CounterDescriptor descriptor) {
        return CounterValues.read(nodeChannels(node)).values().stream()
                .mapToLong(values -> values.get(descriptor))
                .sum();
    }

    /** Waits until there is a leader, and every node has had the same inputs. None may be dead. */
    public void awaitAgreement() {
        long deadlineNs = System.nanoTime() + TIMEOUT.toNanos();
        while (leader().isEmpty()
                || IntStream.range(0, processes.length)
                                .mapToLong(node -> read(node, CounterDescriptor.INPUTS))
                                .distinct()
                                .count()
                        > 1) {
            OptionalInt dead = IntStream.range(0, processes.length)
                    .filter(node -> !processes[node].isAlive())
                    .findFirst();
            if (dead.isPresent() || System.nanoTime() > deadlineNs) {
                throw new EnvironmentException(
                        (dead.isPresent() ? "node " + dead.getAsInt() + " has ended" : "the nodes do not agree")
                                + ", after logging:\n" + log(dead.orElse(0)),
                        "see the runbook");
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
        }
    }

    public String log(int node) {
        return TextFile.read(logFile(node)).strip();
    }

    /** Stops the nodes in order. */
    @Override
    public void close() {
        Arrays.stream(processes).forEach(Process::destroy);
        for (int node = 0; node < processes.length; node++) {
            processes[node]
                    .onExit()
                    .completeOnTimeout(processes[node], TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                    .join();
            kill(node);
        }
    }

    private ChannelConfig nodeChannels(int node) {
        return baseChannels
                .withDirectory(Path.of(baseChannels.directory() + "-" + node))
                .ofNode(node);
    }

    private Path logFile(int node) {
        return scratch.resolve("node-" + node + ".log");
    }

    private static int freePorts(int count) {
        return ThreadLocalRandom.current()
                .ints(100, FIRST_PORT, LAST_PORT)
                .filter(first -> IntStream.range(first, first + count).allMatch(LocalCluster::isFree))
                .findFirst()
                .orElseThrow(() -> new EnvironmentException(
                        "there are no " + count + " free UDP ports in a row on loopback", "free some"));
    }

    private static boolean isFree(int port) {
        try {
            new DatagramSocket(new InetSocketAddress(InetAddress.getLoopbackAddress(), port)).close();
            return true;
        } catch (SocketException taken) {
            return false;
        }
    }
}
