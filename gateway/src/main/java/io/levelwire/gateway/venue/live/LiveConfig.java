package io.levelwire.gateway.venue.live;

import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.toml.TomlKeys;
import io.levelwire.gateway.venue.VenueLimits;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.cme.CmeChannelList;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A live feed's configuration file. Reading it opens no socket and looks up no name.
 *
 * @param cpu that the feed's thread is pinned to
 * @param metricsPort 0 for a free one
 */
public record LiveConfig(
        List<FeedAddress> feeds,
        int receiveBufferBytes,
        VenueLimits limits,
        IdleMode idleMode,
        Optional<Integer> cpu,
        Optional<Integer> metricsPort) {
    private static final int KIB = 1024;
    private static final int MAX_PORT = 65_535;
    private static final int MAX_CPU = 1023;
    private static final Pattern ADDRESS = Pattern.compile(
            "((?:(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\\.){3}(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])):([0-9]{1,5})");

    /** The keys of a channel's feeds. */
    private enum FeedKey {
        A(VenuePacket.Kind.INCREMENTAL),
        B(VenuePacket.Kind.INCREMENTAL),
        SNAPSHOT(VenuePacket.Kind.SNAPSHOT),
        DEFINITIONS(VenuePacket.Kind.DEFINITION),
        SNAPSHOT_B(VenuePacket.Kind.SNAPSHOT),
        DEFINITIONS_B(VenuePacket.Kind.DEFINITION),
        REQUEST(VenuePacket.Kind.RETRANSMISSION);

        final VenuePacket.Kind kind;

        FeedKey(VenuePacket.Kind kind) {
            this.kind = kind;
        }

        String key() {
            return name().toLowerCase(Locale.ROOT);
        }

        boolean isLineB() {
            return this == B || this == SNAPSHOT_B || this == DEFINITIONS_B;
        }

        boolean isOf(String protocol) {
            return switch (this) {
                case A, B -> true;
                case SNAPSHOT, DEFINITIONS -> !protocol.equals("itch");
                case SNAPSHOT_B, DEFINITIONS_B -> protocol.equals("cme-mdp3");
                case REQUEST -> protocol.equals("itch");
            };
        }
    }

    /** Reads a file, and throws if it has any error. */
    public static LiveConfig read(Path file, String protocol, ProblemReport problems) {
        TomlKeys keys = TomlKeys.read(file);
        String interfaceA = keys.text("interface").orElse(null);
        String interfaceB = keys.text("interface_b").orElse(interfaceA);
        List<FeedAddress> feeds = new ArrayList<>();
        if (protocol.equals("cme-mdp3") && (keys.gives("channel_list") || keys.gives("channels"))) {
            addListed(feeds, file, keys, interfaceA, interfaceB);
        }
        for (TomlKeys channel : keys.tables("channel")) {
            int id = channel.required("id", key -> channel.integer(key, 0, MAX_PORT));
            if (feeds.stream().anyMatch(feed -> feed.channel() == id)) {
                throw channel.problem("id", "channel " + id + " is given twice", "remove one");
            }
            channel.required("a", channel::text);
            for (FeedKey feed : FeedKey.values()) {
                String key = feed.key();
                if (feed.isOf(protocol) && channel.gives(key)) {
                    add(
                            feeds,
                            new FeedAddress(
                                    id,
                                    key,
                                    feed.kind,
                                    address(channel, key),
                                    feed.isLineB() ? interfaceB : interfaceA),
                            channel,
                            key);
                }
            }
            channel.rejectUnknown(problems);
        }
        VenueLimits usual = VenueLimits.DEFAULT;
        LiveConfig config = new LiveConfig(
                List.copyOf(feeds),
                KIB * keys.integer("receive_buffer_kib", 64, KIB * KIB).orElse(16 * KIB),
                new VenueLimits(
                        keys.durationNs("line_wait").orElse(usual.lineWaitNs()),
                        keys.integer("waiting_packets", 1, 1_000_000).orElse(usual.waitingPackets()),
                        keys.integer("recovery_mib", 1, KIB)
                                .map(mib -> mib * KIB * KIB)
                                .orElse(usual.recoveryBytes()),
                        keys.integer("resting_orders", 1, 500_000_000).orElse(usual.restingOrders()),
                        Math.max(usual.channels(), feeds.size())),
                keys.choice("idle", IdleMode.class).orElse(IdleMode.BACKOFF),
                keys.integer("cpu", 0, MAX_CPU),
                keys.integer("metrics_port", 0, MAX_PORT));
        keys.rejectUnknown(problems);
        problems.stopOnErrors();
        if (feeds.isEmpty()) {
            throw new BadInputException(
                    file, "there is no channel", "add a [[channel]] with an id and the address of its line a");
        }
        return config;
    }

    /** Adds the channels that the file picks from CME's own list, whose path is relative to the file's folder. */
    private static void addListed(
            List<FeedAddress> feeds,
            Path file,
            TomlKeys keys,
            @Nullable String interfaceA,
            @Nullable String interfaceB) {
        String name = keys.required("channel_list", keys::text);
        CmeChannelList list;
        try {
            list = CmeChannelList.read(file.resolveSibling(name));
        } catch (IOException | InvalidPathException e) {
            throw keys.problem(
                    "channel_list",
                    "cannot read " + SafeText.quoted(name),
                    "give the path of CME's config.xml, from this file's folder");
        }
        for (int id : keys.required("channels", keys::integers)) {
            List<CmeChannelList.ChannelFeed> listed = list.channels().getOrDefault(id, List.of());
            if (listed.isEmpty()) {
                throw keys.problem(
                        "channels",
                        "the list has no feeds of channel " + id,
                        "pick from " + list.channels().keySet());
            }
            for (FeedKey key : FeedKey.values()) {
                listed.stream()
                        .filter(feed -> feed.type() == key.kind && feed.line().equals("B") == key.isLineB())
                        .findFirst()
                        .ifPresent(feed -> add(
                                feeds,
                                new FeedAddress(
                                        id,
                                        key.key(),
                                        key.kind,
                                        address(feed.address() + ":" + feed.port())
                                                .orElseThrow(),
                                        key.isLineB() ? interfaceB : interfaceA),
                                keys,
                                "channels"));
            }
        }
    }

    private static void add(List<FeedAddress> feeds, FeedAddress feed, TomlKeys keys, String key) {
        boolean isServer = feed.kind() == VenuePacket.Kind.RETRANSMISSION;
        if (feed.address().getAddress().isMulticastAddress() && (isServer || feed.networkInterface() == null)) {
            throw keys.problem(
                    key,
                    feed + " is multicast",
                    isServer
                            ? "give the re-request server's own address"
                            : "name the interface to join it on, as in interface = \"eth0\" at the top");
        }
        for (FeedAddress other : feeds) {
            if (!isServer && other.address().equals(feed.address())) {
                throw keys.problem(key, feed + " has the address of " + other, "give each feed its own");
            }
        }
        feeds.add(feed);
    }

    private static InetSocketAddress address(TomlKeys keys, String key) {
        String text = keys.required(key, keys::text);
        return address(text)
                .orElseThrow(() -> keys.problem(
                        key,
                        SafeText.quoted(text) + " is no address",
                        "write an IPv4 address and a port, such as \"127.0.0.1:14310\""));
    }

    private static Optional<InetSocketAddress> address(String text) {
        Matcher form = ADDRESS.matcher(text);
        int port = form.matches() ? Integer.parseInt(form.group(2)) : 0;
        try {
            return port < 1 || port > MAX_PORT
                    ? Optional.empty()
                    : Optional.of(new InetSocketAddress(InetAddress.getByName(form.group(1)), port));
        } catch (UnknownHostException e) {
            return Optional.empty();
        }
    }
}
