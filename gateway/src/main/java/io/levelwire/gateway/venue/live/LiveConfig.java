package io.levelwire.gateway.venue.live;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
/**
 * A live feed's configuration file. Reading it opens no socket and looks up no name.
 *
 * @param cpu that the feed's thread is pinned to
 * @param metricsPort 0 for a free one
 */
public record LiveConfig(List<FeedAddress> feeds, int receiveBufferBytes, VenueLimits limits, IdleMode idleMode, Optional<Integer> cpu, Optional<Integer> metricsPort) {
private static final int KIB = 1024;
private static final int MAX_PORT = 65_535;
private static final int MAX_CPU = 1023;
private static final Pattern ADDRESS = Pattern.compile("((?:(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\\.){3}(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])):([0-9]{1,5})");

/** The keys of a channel's feeds. */
private enum FeedKey {
A(VenuePacket.Kind.INCREMENTAL), B(VenuePacket.Kind.INCREMENTAL), SNAPSHOT(VenuePacket.Kind.SNAPSHOT), DEFINITIONS(VenuePacket.Kind.DEFINITION), REQUEST(VenuePacket.Kind.RETRANSMISSION);

final VenuePacket.Kind kind;

FeedKey(VenuePacket.Kind kind) { this.kind = kind; }

String key() { return name().toLowerCase(Locale.ROOT); }

boolean isOf(String protocol) {
return kind == VenuePacket.Kind.INCREMENTAL || (this == REQUEST) == protocol.equals("itch"); } }

/** Reads a file, and throws if it has any error. */
public static LiveConfig read(Path file, String protocol, ProblemReport problems) {
TomlKeys keys = TomlKeys.read(file);
String interfaceA = keys.text("interface").orElse(null);
String interfaceB = keys.text("interface_b").orElse(interfaceA);
List<FeedAddress> feeds = new ArrayList<>();
//LIST
for (TomlKeys channel : keys.tables("channel")) {
int id = channel.required("id", key -> channel.integer(key, 0, MAX_PORT));
if (feeds.stream().anyMatch(feed -> feed.channel() == id)) { throw channel.problem("id", "channel " + id + " is given twice", "remove one"); }
channel.required("a", channel::text);
for (FeedKey feed : FeedKey.values()) {
String key = feed.key();
if (feed.isOf(protocol) && channel.gives(key)) {
add(feeds, new FeedAddress(id, key, feed.kind, address(channel, key), feed == FeedKey.B ? interfaceB : interfaceA), channel, key); } }
channel.rejectUnknown(problems); }
VenueLimits usual = VenueLimits.DEFAULT;
LiveConfig config = new LiveConfig(List.copyOf(feeds),
KIB * keys.integer("receive_buffer_kib", 64, KIB * KIB).orElse(16 * KIB),
new VenueLimits(
keys.durationNs("line_wait").orElse(usual.lineWaitNs()),
keys.integer("waiting_packets", 1, 1_000_000).orElse(usual.waitingPackets()),
keys.integer("recovery_mib", 1, KIB).map(mib -> mib * KIB * KIB).orElse(usual.recoveryBytes()),
keys.integer("resting_orders", 1, 500_000_000).orElse(usual.restingOrders()),
Math.max(usual.channels(), feeds.size())),
keys.choice("idle", IdleMode.class).orElse(IdleMode.BACKOFF),
keys.integer("cpu", 0, MAX_CPU),
keys.integer("metrics_port", 0, MAX_PORT));
keys.rejectUnknown(problems);
problems.stopOnErrors();
if (feeds.isEmpty()) { throw new BadInputException(file, "there is no channel", "add a [[channel]] with an id and the address of its line a"); }
return config; }

private static void add(List<FeedAddress> feeds, FeedAddress feed, TomlKeys keys, String key) {
boolean isServer = feed.kind() == VenuePacket.Kind.RETRANSMISSION;
if (feed.address().getAddress().isMulticastAddress() && (isServer || feed.networkInterface() == null)) {
throw keys.problem(key, feed + " is multicast", isServer ? "give the re-request server's own address" : "name the interface to join it on, as in interface = \"eth0\" at the top"); }
for (FeedAddress other : feeds) {
if (!isServer && other.address().equals(feed.address())) { throw keys.problem(key, feed + " has the address of " + other, "give each feed its own"); } }
feeds.add(feed); }

private static InetSocketAddress address(TomlKeys keys, String key) {
String text = keys.required(key, keys::text);
return address(text).orElseThrow(() -> keys.problem(key, SafeText.quoted(text) + " is no address", "write an IPv4 address and a port, such as \"127.0.0.1:14310\"")); }

private static Optional<InetSocketAddress> address(String text) {
Matcher form = ADDRESS.matcher(text);
int port = form.matches() ? Integer.parseInt(form.group(2)) : 0;
try {
return port < 1 || port > MAX_PORT ? Optional.empty() : Optional.of(new InetSocketAddress(InetAddress.getByName(form.group(1)), port));
} catch (UnknownHostException e) { return Optional.empty(); } }
}
