package io.levelwire.gateway.client;

import io.levelwire.codecs.sbe.EnvelopeEncoder;
import io.levelwire.codecs.sbe.EnvelopeKind;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.ReceiptDecoder;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.gateway.access.AccessKey;
import io.levelwire.gateway.access.SessionCredentials;
import io.levelwire.gateway.aeron.ClusterMembers;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.sequencer.MessageCopy;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Sends to whichever node leads. It keeps each envelope until it has the receipt, and sends it again to a new leader or
 * after a timeout; the nodes drop what they have applied. Not thread-safe.
 */
public final class ClusterClient implements MarketDataIngress {
    private static final int MAX_CONTENTS_BYTES = 8 * 1024;
    private static final int MAX_UNACKNOWLEDGED = 64;

    /** While this many envelopes are unacknowledged, further ticks are batched into one. */
    private static final int BATCH_THRESHOLD = 8;

    private final Duration timeout;
    private final BooleanSupplier keepTrying;
    private final ClusterSession session;
    private final @Nullable SessionCredentials credentials;
    private final long sender = UUID.randomUUID().getLeastSignificantBits();
    private final IdleStrategy idle = IdleMode.NAP.strategy();
    private final MessageFrames batch = new MessageFrames();
    private final ExpandableArrayBuffer scratch = new ExpandableArrayBuffer();

    // Those without a receipt, oldest first: what has been offered to the present leader, and what has not.
    private final Deque<UnsafeBuffer> offered = new ArrayDeque<>();
    private final Deque<UnsafeBuffer> waiting = new ArrayDeque<>();

    private long sequence;
    private long acknowledged;
    private long sent;
    private long refusals;
    private byte[] answer = {};
    private long progressNs = System.nanoTime();

    /** Creates a client that gives up once the cluster has taken nothing for a time. */
    public ClusterClient(DriverConnection connection, Duration timeout) {
        this(connection, connection.channels().nodes(), timeout, () -> true);
    }

    public ClusterClient(
            DriverConnection connection, ClusterMembers nodes, Duration timeout, BooleanSupplier keepTrying) {
        this.timeout = timeout;
        this.keepTrying = keepTrying;
        AccessKey key = connection.channels().access().clientKey();
        credentials = key == null ? null : new SessionCredentials(key, sender);
        session = new ClusterSession(connection, nodes, credentials, this::onReceipt, this::rewind);
    }

    @Override
    public void connect() {
        progressNs = System.nanoTime();
        await(session::isOpen);
    }

    @Override
    public void send(DirectBuffer buffer, int length) {
        batch.add(buffer, 0, length);
        sent++;
        if (batch.length() >= MAX_CONTENTS_BYTES) {
            await(() -> sequence - acknowledged < MAX_UNACKNOWLEDGED);
            enqueueBatch();
        }
        poll();
    }

    /** Sends a command, and returns its acknowledgement. */
    public DirectBuffer command(OperatorCommand command) {
        MessageCopy message = MessageCopy.of(command);
        MessageFrames frames = new MessageFrames();
        frames.add(message.buffer(), 0, message.length());
        connect();
        sendAndAwait(EnvelopeKind.COMMAND, frames);
        if (answer.length == 0) {
            throw new EnvironmentException(
                    "the cluster could not read the command", "use the same version of Levelwire as its nodes");
        }
        return new UnsafeBuffer(answer);
    }

    @Override
    public void poll() {
        session.poll(sequence > acknowledged);
        if (sequence - acknowledged < BATCH_THRESHOLD) {
            enqueueBatch();
        }
        while (!waiting.isEmpty() && session.offer(waiting.element())) {
            offered.add(waiting.remove());
        }
        if (sequence == acknowledged && session.isOpen()) {
            progressNs = System.nanoTime();
        }
    }

    /** Waits until every node that counts towards a majority has everything, and the leader has applied it. */
    @Override
    public void flush() {
        await(() -> batch.length() == 0 && acknowledged == sequence);
    }

    @Override
    public long sent() {
        return sent;
    }

    @Override
    public long refusals() {
        return refusals;
    }

    /** Asks the leader, with an envelope that has no market data. */
    @Override
    public long journaled(int source) {
        flush();
        sendAndAwait(EnvelopeKind.MARKET, new MessageFrames());
        return session.sourceSequence(source);
    }

    @Override
    public void close() {
        session.close();
    }

    /** Sends contents of any length, and waits until they have been applied. */
    public void sendAndAwait(EnvelopeKind kind, MessageFrames whole) {
        int at = 0;
        for (; whole.length() - at > MAX_CONTENTS_BYTES; at += MAX_CONTENTS_BYTES) {
            await(() -> sequence - acknowledged < MAX_UNACKNOWLEDGED);
            enqueue(EnvelopeKind.PART, whole.buffer(), at, MAX_CONTENTS_BYTES);
        }
        enqueue(kind, whole.buffer(), at, whole.length() - at);
        flush();
    }

    private void enqueueBatch() {
        if (batch.length() > 0) {
            enqueue(EnvelopeKind.MARKET, batch.buffer(), 0, batch.length());
            batch.clear();
        }
    }

    private void enqueue(EnvelopeKind kind, DirectBuffer contents, int offset, int length) {
        int size = new EnvelopeEncoder()
                .wrapAndApplyHeader(scratch, 0, new MessageHeaderEncoder())
                .sender(sender)
                .sequence(++sequence)
                .acknowledged(acknowledged)
                .kind(kind)
                .putContents(contents, offset, length)
                .limit();
        byte[] envelope = Arrays.copyOf(scratch.byteArray(), size);
        waiting.add(new UnsafeBuffer(credentials == null ? envelope : credentials.sign(kind, envelope, length)));
    }

    /** Returns whether it acknowledged anything new. */
    private boolean onReceipt(ReceiptDecoder receipt) {
        if (receipt.sender() != sender || receipt.sequence() <= acknowledged) {
            return false;
        }
        for (; acknowledged < receipt.sequence(); acknowledged++) {
            (offered.isEmpty() ? waiting : offered).remove();
        }
        refusals = receipt.refusals();
        answer = new byte[receipt.answerLength()];
        receipt.getAnswer(answer, 0, answer.length);
        progressNs = System.nanoTime();
        return true;
    }

    private void rewind() {
        while (!offered.isEmpty()) {
            waiting.addFirst(offered.removeLast());
        }
    }

    private void await(BooleanSupplier done) {
        for (idle.reset(); !done.getAsBoolean(); idle.idle()) {
            poll();
            if (!done.getAsBoolean()
                    && (System.nanoTime() - progressNs > timeout.toNanos() || !keepTrying.getAsBoolean())) {
                throw new EnvironmentException(
                        sequence == 0
                                ? "no cluster has a leader at " + session
                                : "the cluster has stopped acknowledging, and may or may not have applied the last that was sent",
                        "check that most of its nodes are running, with the same cluster_nodes");
            }
        }
    }
}
