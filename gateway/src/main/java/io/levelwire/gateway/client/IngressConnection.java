package io.levelwire.gateway.client;

import static java.util.Objects.requireNonNull;

import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.EnvironmentException;
import java.time.Duration;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** A feed's connection to whatever its channels lead to: a cluster, an appliance that reports what it journals, or one that does not. */
public final class IngressConnection implements AutoCloseable {
    private final MarketDataIngress ingress;
    private final @Nullable DriverConnection driver;

    private IngressConnection(MarketDataIngress ingress, @Nullable DriverConnection driver) {
        this.ingress = ingress;
        this.driver = driver;
    }

    /** Connects, waiting up to the timeout for the appliance. */
    public static IngressConnection open(ChannelConfig channels, Duration timeout) {
        boolean isCluster = !channels.nodes().isNone();
        ResendingIngress resending =
                !isCluster && channels.feedReportChannel().isPresent() ? connectIfReported(channels, timeout) : null;
        DriverConnection driver = resending == null ? DriverConnection.connect(channels, timeout) : null;
        MarketDataIngress ingress = resending;
        try {
            if (ingress == null) {
                ingress = isCluster
                        ? new ClusterClient(requireNonNull(driver), timeout)
                        : new MarketDataPublisher(requireNonNull(driver), timeout);
            }
            ingress.connect();
            return new IngressConnection(ingress, driver);
        } catch (RuntimeException e) {
            CloseHelper.quietCloseAll(ingress, driver);
            throw e;
        }
    }

    /** Says how to get reports from an appliance that sends none on these channels. */
    public static String remedyForNoReports(ChannelConfig channels) {
        return channels.feedReportChannel().isPresent()
                ? "upgrade it"
                : "give both a --levels-channel that is multicast or has control=";
    }

    public MarketDataIngress ingress() {
        return ingress;
    }

    /** Tells whether the other side says what it has journaled. */
    public boolean isReported() {
        return !(ingress instanceof MarketDataPublisher);
    }

    public boolean hasEveryPartition() {
        return !(ingress instanceof ResendingIngress resending) || resending.hasEveryPartition();
    }

    @Override
    public void close() {
        try (driver) {
            ingress.close();
        }
    }

    /** Returns null if an appliance takes market data and sends no reports, as one of the first release does. */
    private static @Nullable ResendingIngress connectIfReported(ChannelConfig channels, Duration timeout) {
        try {
            return new ResendingIngress(channels, timeout);
        } catch (EnvironmentException noReports) {
            try (DriverConnection connection = DriverConnection.connect(channels, Duration.ZERO);
                    MarketDataPublisher probe = new MarketDataPublisher(connection, Duration.ofSeconds(1))) {
                probe.connect();
                return null;
            } catch (EnvironmentException noAppliance) {
                throw noReports;
            }
        }
    }
}
