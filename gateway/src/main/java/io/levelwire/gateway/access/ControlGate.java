package io.levelwire.gateway.access;

import io.levelwire.codecs.sbe.ChallengeEncoder;
import io.levelwire.codecs.sbe.ChallengeRequestDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.SignedMessageDecoder;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.input.Partition;
import java.security.SecureRandom;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Authenticates a standalone appliance's control channel, whatever the message. A client asks for a ticket, and signs it
 * together with its message. A ticket is good once, for a minute, in the run that gave it out. Only used tickets are
 * remembered, so those without a key cannot fill any table. For the core thread.
 */
public final class ControlGate {
    private static final long TICKET_LIFE_NS = TimeUnit.MINUTES.toNanos(1);

    private final AccessControl access;
    private final Partition partition;
    private final LongSupplier clock;
    private final Consumer<DirectBuffer> replies;
    private final MessageFrames.Handler admitted;
    private final long run;
    private final long startNs;
    private final NavigableSet<Long> usedTickets = new TreeSet<>();
    /** A ticket is the time of its issue, in nanoseconds since the start. */
    private long lastTicket;

    /** Creates a gate with a monotonic clock. Without a key file it admits everything. */
    public ControlGate(
            AccessControl access,
            Partition partition,
            LongSupplier clock,
            Consumer<DirectBuffer> replies,
            MessageFrames.Handler admitted) {
        this.access = access;
        this.partition = partition;
        this.clock = clock;
        this.replies = replies;
        this.admitted = admitted;
        run = access.hasKeyFile() ? new SecureRandom().nextLong() | 1 : 0;
        startNs = clock.getAsLong();
    }

    /** Takes a whole message from the control channel. */
    public void onMessage(DirectBuffer buffer, int offset, int length) {
        int template = CommandFields.template(buffer, offset, length);
        long request = CommandFields.request(buffer, offset, length);
        if (template == ChallengeRequestDecoder.TEMPLATE_ID) {
            challenge(request);
        } else if (!access.hasKeyFile()) {
            admitted.onMessage(buffer, offset, length);
        } else if (template == SignedMessageDecoder.TEMPLATE_ID) {
            // The sender can still write to the shared buffer, so what is checked and used is a copy.
            byte[] whole = new byte[length];
            buffer.getBytes(offset, whole);
            onSigned(whole, request);
        } else {
            refuse(AccessRefusal.NO_KEY, "", request);
        }
    }

    private void challenge(long request) {
        lastTicket = Math.max(lastTicket + 1, clock.getAsLong() - startNs);
        UnsafeBuffer reply =
                new UnsafeBuffer(new byte[MessageHeaderEncoder.ENCODED_LENGTH + ChallengeEncoder.BLOCK_LENGTH]);
        new ChallengeEncoder()
                .wrapAndApplyHeader(reply, 0, new MessageHeaderEncoder())
                .request(request)
                .partitions(partition.count())
                .run(run)
                .ticket(lastTicket);
        replies.accept(reply);
    }

    private void onSigned(byte[] whole, long request) {
        UnsafeBuffer buffer = new UnsafeBuffer(whole);
        int end = whole.length - AccessKey.MAC_BYTES;
        if (end < MessageHeaderDecoder.ENCODED_LENGTH + SignedMessageDecoder.BLOCK_LENGTH) {
            refuse(AccessRefusal.WRONG_KEY, "", request);
            return;
        }
        SignedMessageDecoder signed = new SignedMessageDecoder()
                .wrap(
                        buffer,
                        MessageHeaderDecoder.ENCODED_LENGTH,
                        SignedMessageDecoder.BLOCK_LENGTH,
                        SignedMessageDecoder.SCHEMA_VERSION);
        String name = signed.keyName();
        AccessKey key = access.key(name);
        int tickets = signed.limit() + SignedMessageDecoder.TicketsDecoder.sbeHeaderSize();
        if (key == null || !key.hasSigned(AccessKey.Purpose.CONTROL, whole) || tickets > end) {
            refuse(AccessRefusal.WRONG_KEY, name, request);
        } else if (key.role() != KeyRole.OPERATOR) {
            refuse(AccessRefusal.NOT_PERMITTED, name, request);
        } else if (!useTicket(signed, end)) {
            refuse(AccessRefusal.REPLAYED, name, request);
        } else {
            int length = end - signed.limit();
            admitted.onMessage(CommandFields.withSender(buffer, signed.limit(), length, key.name()), 0, length);
        }
    }

    /** Reads past the tickets, and tells whether they are whole and one is this run's, fresh and unused. */
    private boolean useTicket(SignedMessageDecoder signed, int end) {
        long ticket = -1;
        for (SignedMessageDecoder.TicketsDecoder each : signed.tickets()) {
            if (signed.limit() > end) {
                return false;
            }
            if (each.run() == run) {
                ticket = each.ticket();
            }
        }
        long oldest = Math.max(1, clock.getAsLong() - startNs - TICKET_LIFE_NS);
        usedTickets.headSet(oldest).clear();
        return ticket >= oldest && ticket <= lastTicket && usedTickets.add(ticket);
    }

    private void refuse(AccessRefusal reason, String name, long request) {
        access.refuse(reason, name);
        replies.accept(new UnsafeBuffer(reason.acknowledgement(request, partition.number(), partition.count())));
    }
}
