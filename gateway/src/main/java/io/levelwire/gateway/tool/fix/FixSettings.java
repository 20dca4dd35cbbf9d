package io.levelwire.gateway.tool.fix;

import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where the acceptor listens, and what it allows.
 *
 * @param password what a Logon must carry, or null if anybody may log on
 * @param maxSubscriptions for each client, counting every index of every request
 */
public record FixSettings(
        InetSocketAddress address,
        @Nullable LogonPassword password,
        int maxClients,
        int maxSubscriptions,
        int maxMessageBytes,
        Duration logonTimeout) {}
