package io.levelwire.gateway.client;

import io.aeron.cluster.client.AeronCluster;
import io.aeron.cluster.client.EgressListener;
import io.aeron.exceptions.AeronException;
import io.aeron.logbuffer.Header;
import io.aeron.security.AuthenticationException;
import io.aeron.security.NullCredentialsSupplier;
import io.levelwire.codecs.sbe.FeedReportDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.ReceiptDecoder;
import io.levelwire.gateway.access.KeyRole;
import io.levelwire.gateway.access.SessionCredentials;
import io.levelwire.gateway.aeron.ClusterMembers;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** A session with a cluster that reconnects whenever it is lost. It never waits. Not thread-safe. */
final class ClusterSession implements EgressListener, AutoCloseable {
    private static final long KEEP_ALIVE_NS = TimeUnit.MILLISECONDS.toNanos(500);

    /** In the cluster's timeouts. An election takes about two, and the new leader then notifies its clients. */
    private static final int TIMEOUTS_BEFORE_REOPENING = 5;

    /** A new leader drops what comes before it is ready, and that should not cost a whole timeout. */
    private static final int RESENDS_PER_TIMEOUT = 5;

    private final DriverConnection connection;
    private final ClusterMembers nodes;
    private final String localHost;
    private final @Nullable SessionCredentials credentials;
    private final Predicate<ReceiptDecoder> receipts;
    private final Runnable resend;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final ReceiptDecoder receipt = new ReceiptDecoder();

    private final FeedReportDecoder report = new FeedReportDecoder();
    private final long[] sourceSequences = new long[256];
    private AeronCluster.@Nullable AsyncConnect asyncConnect;
    private @Nullable AeronCluster cluster;
    private long lastKeepAliveNs;
    private long lastResponseNs;
    private int resends;

    /**
     * Creates one that is not yet open.
     *
     * @param receipts takes each, and tells whether it acknowledged anything new
     * @param resend runs when what has been offered may have been lost
     */
    ClusterSession(
            DriverConnection connection,
            ClusterMembers nodes,
            @Nullable SessionCredentials credentials,
            Predicate<ReceiptDecoder> receipts,
            Runnable resend) {
        this.connection = connection;
        this.nodes = nodes;
        this.credentials = credentials;
        this.receipts = receipts;
        this.resend = resend;
        localHost = nodes.localHost();
    }

    boolean isOpen() {
        return cluster != null;
    }

    boolean offer(DirectBuffer envelope) {
        return cluster != null && cluster.offer(envelope, 0, envelope.capacity()) > 0;
    }

    /** Does what is due, given whether a receipt is awaited. */
    void poll(boolean awaiting) {
        connection.check();
        try {
            if (cluster == null) {
                pollConnect();
            } else {
                pollSession(cluster, awaiting);
            }
        } catch (AuthenticationException rejected) {
            close();
            throw refusal();
        } catch (AeronException noLeader) {
            close();
        }
    }

    @Override
    public void onMessage(long sessionId, long timeNs, DirectBuffer buffer, int offset, int length, Header frame) {
        if (header.wrap(buffer, offset).templateId() == ReceiptDecoder.TEMPLATE_ID
                && receipts.test(receipt.wrapAndApplyHeader(buffer, offset, header))) {
            onResponse();
        } else if (header.templateId() == FeedReportDecoder.TEMPLATE_ID) {
            report.wrapAndApplyHeader(buffer, offset, header).publications().forEach(publication -> {});
            Arrays.fill(sourceSequences, 0);
            report.sources().forEach(source -> sourceSequences[source.source()] = source.sequence());
        }
    }

    /** Returns a source's number in the leader's latest report, or 0. */
    long sourceSequence(int source) {
        return sourceSequences[source];
    }

    @Override
    public void onNewLeader(long sessionId, long term, int leader, String endpoints) {
        onResponse();
        resend.run();
    }

    @Override
    public void close() {
        if (!connection.isLost()) {
            CloseHelper.quietCloseAll(asyncConnect, cluster);
        }
        asyncConnect = null;
        cluster = null;
    }

    @Override
    public String toString() {
        return nodes.ingressEndpoints();
    }

    /** A node may try again, because the key files of a cluster do not all change at once. */
    private RuntimeException refusal() {
        if (credentials == null) {
            return new BadInputException(
                    "refused: the cluster takes only those who have a key", "give yours with --key");
        }
        String cause = "refused: " + credentials.key() + " is not one of the cluster's";
        String remedy = "check that it is in the key file of every node";
        return credentials.key().role() == KeyRole.NODE
                ? new EnvironmentException(cause, remedy)
                : new BadInputException(cause, remedy);
    }

    private void pollConnect() {
        if (asyncConnect == null) {
            asyncConnect = AeronCluster.asyncConnect(new AeronCluster.Context()
                    .aeron(connection.aeron())
                    .errorHandler(error -> {})
                    .messageTimeoutNs(2 * nodes.timeoutNs())
                    .ingressChannel("aeron:udp?term-length=1m|interface=" + localHost)
                    .ingressEndpoints(nodes.ingressEndpoints())
                    .egressChannel("aeron:udp?term-length=256k|tether=true|endpoint=" + localHost + ":0")
                    .credentialsSupplier(credentials == null ? new NullCredentialsSupplier() : credentials)
                    .egressListener(this));
        }
        cluster = asyncConnect.poll();
        if (cluster != null) {
            asyncConnect = null;
            onResponse();
            resend.run();
        }
    }

    private void pollSession(AeronCluster session, boolean awaiting) {
        session.pollEgress();
        long nowNs = System.nanoTime();
        if (!awaiting) {
            lastResponseNs = nowNs;
        } else if (nowNs - lastResponseNs > nodes.timeoutNs() / RESENDS_PER_TIMEOUT) {
            lastResponseNs = nowNs;
            resends++;
            resend.run();
        }
        if (session.isClosed() || resends >= TIMEOUTS_BEFORE_REOPENING * RESENDS_PER_TIMEOUT) {
            close();
        } else if (nowNs - lastKeepAliveNs > KEEP_ALIVE_NS) {
            lastKeepAliveNs = nowNs;
            session.sendKeepAlive();
        }
    }

    private void onResponse() {
        lastResponseNs = System.nanoTime();
        resends = 0;
    }
}
