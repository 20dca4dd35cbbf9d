package io.levelwire.gateway.aeron;

import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The addresses of a cluster's nodes, and the channels that follow from them.
 *
 * @param timeoutNs the leader heartbeat timeout
 * @param keptLogBytes how much of the end of its log a node keeps at least
 */
public record ClusterMembers(List<InetSocketAddress> addresses, long timeoutNs, long keptLogBytes) {
    /** No cluster. */
    public static final ClusterMembers NONE = new ClusterMembers(List.of(), 0, 0);

    private static final Pattern ADDRESS = Pattern.compile("([A-Za-z0-9.-]+):([0-9]{1,5})");
    private static final int MAX_PORT = 65_535;
    private static final long MIN_TIMEOUT_NS = TimeUnit.MILLISECONDS.toNanos(100);

    /** What a node's ports are for, counting from the one in its address. The first five are in Aeron's order. */
    public enum Port {
        INGRESS,
        CONSENSUS,
        LOG,
        CATCH_UP,
        ARCHIVE,
        LEVELS
    }

    public static ClusterMembers read(TomlKeys keys) {
        long timeoutNs = keys.required("cluster_timeout", keys::durationNs);
        if (timeoutNs < MIN_TIMEOUT_NS || timeoutNs > TimeUnit.MINUTES.toNanos(1)) {
            throw keys.problem("cluster_timeout", "cluster_timeout is out of range", "give from 100ms to 1min");
        }
        Optional<List<String>> listed = keys.list("cluster_nodes", String.class, "addresses in quotes");
        List<InetSocketAddress> addresses = listed.orElse(List.of()).stream()
                .map(text -> address(keys, text))
                .toList();
        if (listed.isPresent() && addresses.size() != 3 && addresses.size() != 5) {
            throw keys.problem(
                    "cluster_nodes", "a cluster cannot have " + addresses.size() + " nodes", "list three or five");
        }
        if (addresses.stream()
                        .flatMap(node -> Arrays.stream(Port.values()).map(port -> endpoint(node, port)))
                        .distinct()
                        .count()
                < (long) addresses.size() * Port.values().length) {
            throw keys.problem(
                    "cluster_nodes", "the ports of two nodes overlap", "leave " + Port.values().length + " to each");
        }
        long keptLogMib = keys.required("cluster_log_mib", key -> keys.integer(key, 0, Integer.MAX_VALUE));
        return listed.isPresent() ? new ClusterMembers(addresses, timeoutNs, keptLogMib << 20) : NONE;
    }

    public boolean isNone() {
        return addresses.isEmpty();
    }

    public int count() {
        return addresses.size();
    }

    public String host(int node) {
        return addresses.get(node).getHostString();
    }

    public String endpoint(int node, Port port) {
        return endpoint(addresses.get(node), port);
    }

    /** Returns the members as Aeron's consensus module lists them. */
    public String members() {
        return IntStream.range(0, count())
                .mapToObj(node -> Arrays.stream(Port.values())
                        .filter(port -> port != Port.LEVELS)
                        .map(port -> endpoint(node, port))
                        .collect(Collectors.joining(",", node + ",", "")))
                .collect(Collectors.joining("|"));
    }

    /** Returns the members as Aeron's cluster client lists them. */
    public String ingressEndpoints() {
        return IntStream.range(0, count())
                .mapToObj(node -> node + "=" + endpoint(node, Port.INGRESS))
                .collect(Collectors.joining(","));
    }

    /** Returns this machine's address on the route to the nodes. Finding that out sends nothing. */
    public String localHost() {
        RuntimeException failure = new IllegalStateException("there are no nodes");
        for (InetSocketAddress node : addresses) {
            try {
                InetAddress remote = InetAddress.getByName(node.getHostString());
                if (remote.isLoopbackAddress()) {
                    return InetAddress.getLoopbackAddress().getHostAddress();
                }
                try (DatagramSocket socket = new DatagramSocket()) {
                    socket.connect(remote, node.getPort());
                    return socket.getLocalAddress().getHostAddress();
                }
            } catch (IOException | UncheckedIOException e) {
                failure = new EnvironmentException(
                        "there is no way to the node " + node.getHostString(),
                        "check cluster_nodes and the network",
                        e);
            }
        }
        throw failure;
    }

    String levelsChannel(int node) {
        return "aeron:udp?control=" + endpoint(node, Port.LEVELS) + "|control-mode=dynamic|fc=max";
    }

    String requestChannel(int node) {
        return "aeron:udp?endpoint=" + endpoint(node, Port.INGRESS);
    }

    List<String> levelSources() {
        String local = localHost();
        return IntStream.range(0, count())
                .mapToObj(node -> "aeron:udp?endpoint=" + local + ":0|control=" + endpoint(node, Port.LEVELS))
                .toList();
    }

    private static String endpoint(InetSocketAddress node, Port port) {
        return node.getHostString() + ":"
                + (node.getPort() + List.of(Port.values()).indexOf(port));
    }

    private static InetSocketAddress address(TomlKeys keys, String text) {
        Matcher address = ADDRESS.matcher(text.strip());
        int port = address.matches() ? Integer.parseInt(address.group(2)) : 0;
        if (port < 1 || port + Port.values().length > MAX_PORT) {
            throw keys.problem(
                    "cluster_nodes",
                    SafeText.quoted(text) + " is no address",
                    "write a host name or an IPv4 address, and a port, as in 10.0.0.1:20200");
        }
        return InetSocketAddress.createUnresolved(address.group(1), port);
    }
}
