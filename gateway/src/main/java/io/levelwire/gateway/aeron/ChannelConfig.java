package io.levelwire.gateway.aeron;

import io.aeron.ChannelUri;
import io.aeron.CommonContext;
import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.access.AccessSettings;
import io.levelwire.gateway.access.KeyRole;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The media driver directory and Aeron channels of an appliance and its clients.
 *
 * @param directory the media driver's directory
 * @param marketChannel the Aeron URI of market data
 * @param levelsChannel the Aeron URI of levels and refreshes
 * @param controlChannel the Aeron URI of operator commands and their replies
 * @param requestChannel the Aeron URI of subscribers' requests for retransmission
 * @param nodes the cluster that stands in for the appliance, if there is one
 * @param access the keys, and the group of new files
 */
public record ChannelConfig(
        Path directory,
        String marketChannel,
        String levelsChannel,
        String controlChannel,
        String requestChannel,
        ClusterMembers nodes,
        AccessSettings access) {
    private static final Pattern MULTICAST = Pattern.compile("2(2[4-9]|3[0-9])\\.|\\[[fF]{2}");
    private static final Pattern LOOPBACK = Pattern.compile("(localhost|127\\.[0-9.]+|\\[::1]):[0-9]+");

    public ChannelConfig {
        marketChannel = checked(marketChannel);
        levelsChannel = checked(levelsChannel);
        controlChannel = checked(controlChannel);
        requestChannel = checked(requestChannel);
    }

    /** Configures a standalone appliance. */
    public ChannelConfig(Path directory, String marketChannel, String levelsChannel, String controlChannel) {
        this(
                directory,
                marketChannel,
                levelsChannel,
                controlChannel,
                CommonContext.IPC_CHANNEL,
                ClusterMembers.NONE,
                AccessSettings.NONE);
    }

    /**
     * Returns the channel of {@link Streams#FEED_REPORTS}. Over UDP that is the levels channel, if a feed can join it
     * beside the subscribers; otherwise there is no way back to a feed.
     */
    public Optional<String> feedReportChannel() {
        ChannelUri levels = ChannelUri.parse(levelsChannel);
        if (ChannelUri.parse(marketChannel).isIpc()) {
            return Optional.of(withDefault(CommonContext.IPC_CHANNEL, CommonContext.TETHER_PARAM_NAME, "false"));
        }
        return levels.containsKey(CommonContext.MDC_CONTROL_PARAM_NAME)
                        || MULTICAST
                                .matcher(levels.get(CommonContext.ENDPOINT_PARAM_NAME, ""))
                                .lookingAt()
                ? Optional.of(withDefault(levelsChannel, CommonContext.TETHER_PARAM_NAME, "false"))
                : Optional.empty();
    }

    /** Returns a number for one of the appliances that take a feed. No two publish one partition at one address. */
    public int applianceId(Partition partition) {
        return (address(levelsChannel) + " " + partition.number()).hashCode();
    }

    /** Returns the directory that an appliance and its clients use unless told otherwise. */
    public static Path defaultDirectory() {
        return sharedMemory().resolve("levelwire-" + System.getProperty("user.name"));
    }

    /** Returns the same channels on a driver that belongs to this process alone. */
    public ChannelConfig withPrivateDriver() {
        return withDirectory(sharedMemory().resolve("levelwire-" + UUID.randomUUID()));
    }

    public ChannelConfig withDirectory(Path other) {
        return new ChannelConfig(other, marketChannel, levelsChannel, controlChannel, requestChannel, nodes, access);
    }

    public ChannelConfig withAccess(AccessSettings other) {
        return new ChannelConfig(directory, marketChannel, levelsChannel, controlChannel, requestChannel, nodes, other);
    }

    /** Returns what one node of the cluster publishes on. Nodes that share a machine have a driver each. */
    public ChannelConfig ofNode(int node) {
        return new ChannelConfig(
                directory.equals(defaultDirectory()) ? Path.of(directory + "-node-" + node) : directory,
                marketChannel,
                hasLevelsByNode() ? nodes.levelsChannel(node) : levelsChannel,
                controlChannel,
                hasRequestsByNode() ? nodes.requestChannel(node) : requestChannel,
                ClusterMembers.NONE,
                access.forClient(KeyRole.NODE, null, null));
    }

    /** A cluster's levels cannot go over IPC, so unless they have a channel of their own each node offers them at its address. */
    boolean hasLevelsByNode() {
        return !nodes.isNone() && ChannelUri.parse(levelsChannel).isIpc();
    }

    /** Returns where a subscriber sends each request. On a cluster that is to every node, of which the leader answers. */
    List<String> requestDestinations() {
        if (!hasRequestsByNode()) {
            return List.of(requestChannel);
        }
        String local = nodes.localHost();
        return IntStream.range(0, nodes.count())
                .mapToObj(node -> withDefault(nodes.requestChannel(node), CommonContext.INTERFACE_PARAM_NAME, local))
                .toList();
    }

    private boolean hasRequestsByNode() {
        return !nodes.isNone() && ChannelUri.parse(requestChannel).isIpc();
    }

    private static Path sharedMemory() {
        Path shm = Path.of("/dev/shm");
        return Files.isDirectory(shm) ? shm : Path.of(System.getProperty("java.io.tmpdir"));
    }

    /** Returns a channel with a parameter that it does not already set. */
    static String withDefault(String channel, String parameter, String value) {
        ChannelUri uri = ChannelUri.parse(channel);
        if (!uri.containsKey(parameter)) {
            uri.put(parameter, value);
        }
        return uri.toString();
    }

    /** Returns a channel without its tuning, which can differ between its publishers and subscribers. */
    static String address(String channel) {
        ChannelUri uri = ChannelUri.parse(channel);
        return uri.isIpc()
                ? CommonContext.IPC_CHANNEL
                : uri.get(CommonContext.MDC_CONTROL_PARAM_NAME, uri.get(CommonContext.ENDPOINT_PARAM_NAME, ""));
    }

    private static String checked(String channel) {
        ChannelUri uri;
        try {
            uri = ChannelUri.parse(channel);
        } catch (IllegalArgumentException | IllegalStateException e) {
            throw new BadInputException(
                    SafeText.quoted(channel) + " is not an Aeron channel",
                    "write aeron:ipc or aeron:udp?endpoint=localhost:20121");
        }
        if (uri.isUdp()
                && !uri.containsKey(CommonContext.ENDPOINT_PARAM_NAME)
                && !uri.containsKey(CommonContext.MDC_CONTROL_PARAM_NAME)) {
            throw new BadInputException(
                    SafeText.quoted(channel) + " has no address", "write aeron:udp?endpoint=localhost:20121");
        }
        // A sender's socket would otherwise listen for status messages on every interface.
        Matcher endpoint = LOOPBACK.matcher(uri.get(CommonContext.ENDPOINT_PARAM_NAME, ""));
        if (endpoint.matches() && !uri.containsKey(CommonContext.MDC_CONTROL_PARAM_NAME)) {
            return withDefault(channel, CommonContext.INTERFACE_PARAM_NAME, endpoint.group(1));
        }
        return channel;
    }
}
