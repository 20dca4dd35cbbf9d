package io.levelwire.gateway.access;

import io.levelwire.codecs.sbe.ChallengeDecoder;
import io.levelwire.codecs.sbe.ChallengeRequestEncoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.SignedMessageEncoder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A client's side of {@link ControlGate}, for one message: it gathers each partition's ticket, and then signs. */
public final class ControlSignature {
    /** The most that signing adds to a message: the header, the HMAC and the tickets of 255 partitions. */
    public static final int MAX_OVERHEAD = 4224;

    private final AccessKey key;
    private final long request = ThreadLocalRandom.current().nextLong();
    private final Map<Long, Long> ticketsByRun = new LinkedHashMap<>();
    private int answers;
    private int partitions;

    public ControlSignature(AccessKey key) {
        this.key = key;
    }

    /** Returns the message that asks for tickets. */
    public DirectBuffer challengeRequest() {
        UnsafeBuffer buffer =
                new UnsafeBuffer(new byte[MessageHeaderEncoder.ENCODED_LENGTH + ChallengeRequestEncoder.BLOCK_LENGTH]);
        new ChallengeRequestEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .request(request);
        return buffer;
    }

    /** Takes a reply, and tells whether it was a challenge for this message. */
    public boolean onReply(DirectBuffer buffer, int offset, int length) {
        if (length < MessageHeaderDecoder.ENCODED_LENGTH + ChallengeDecoder.BLOCK_LENGTH
                || CommandFields.template(buffer, offset, length) != ChallengeDecoder.TEMPLATE_ID
                || CommandFields.request(buffer, offset, length) != request) {
            return false;
        }
        ChallengeDecoder challenge =
                new ChallengeDecoder().wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder());
        answers++;
        partitions = challenge.partitions();
        if (challenge.run() != 0) {
            ticketsByRun.put(challenge.run(), challenge.ticket());
        }
        return true;
    }

    /** Tells whether every partition has answered, of so many that are listening. */
    public boolean isAnswered(int listening) {
        return answers > 0 && answers >= Math.min(partitions, listening);
    }

    /** Returns what to send: the signed message, or for an appliance without keys the message itself. */
    public DirectBuffer sign(DirectBuffer message, int offset, int length) {
        if (ticketsByRun.isEmpty()) {
            return new UnsafeBuffer(message, offset, length);
        }
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer(length + MAX_OVERHEAD);
        SignedMessageEncoder signed = new SignedMessageEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .request(CommandFields.request(message, offset, length))
                .keyName(key.name());
        SignedMessageEncoder.TicketsEncoder tickets = signed.ticketsCount(ticketsByRun.size());
        ticketsByRun.forEach((run, ticket) -> tickets.next().run(run).ticket(ticket));
        buffer.putBytes(signed.limit(), message, offset, length);
        return new UnsafeBuffer(key.signed(AccessKey.Purpose.CONTROL, buffer.byteArray(), signed.limit() + length));
    }
}
