package io.levelwire.gateway.access;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.levelwire.codecs.sbe.EnvelopeKind;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.input.Partition;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Who a cluster's session belongs to. The leader puts it into the log, so every node decides alike, now and in a replay,
 * without a key. Aeron knows a session's messages by its small number alone. So the principal also has the client's random
 * sender id, and a public key of the client's making, which verifies whatever can change more than a price.
 *
 * <pre>role (1 byte) | sender (8) | Ed25519 public key (44) | the key's name</pre>
 *
 * It is empty if the leader had no key file, and then permits everything. Market data allocates nothing here.
 */
public final class SessionPrincipal {
    static final String ALGORITHM = "Ed25519";
    static final int SIGNATURE_BYTES = 64;
    static final int PUBLIC_KEY_BYTES = 44;
    /** The sender and the public key, which the client supplies. */
    static final int IDENTITY_BYTES = Long.BYTES + PUBLIC_KEY_BYTES;

    private static final byte[] ANONYMOUS = {};
    private static final int SENDER = 1;
    private static final int PUBLIC_KEY = SENDER + Long.BYTES;
    private static final int NAME = PUBLIC_KEY + PUBLIC_KEY_BYTES;
    private static final List<KeyRole> ROLES = List.of(KeyRole.values());

    private final BiConsumer<AccessRefusal, String> refusals;
    private final UnsafeBuffer view = new UnsafeBuffer(ANONYMOUS);
    private byte[] encoded = ANONYMOUS;

    /** Creates an anonymous one, which reports each refusal with the key's name. */
    public SessionPrincipal(BiConsumer<AccessRefusal, String> refusals) {
        this.refusals = refusals;
    }

    static byte[] encode(AccessKey key, byte[] identity) {
        byte[] name = key.name().getBytes(US_ASCII);
        return ByteBuffer.allocate(NAME + name.length)
                .put((byte) ROLES.indexOf(key.role()))
                .put(identity)
                .put(name)
                .array();
    }

    /** Tells whether envelopes of a kind end in a signature. That of a command or a folder covers its parts too. */
    static boolean isSigned(EnvelopeKind kind) {
        return kind != EnvelopeKind.MARKET && kind != EnvelopeKind.PUBLISHED && kind != EnvelopeKind.PART;
    }

    /** Becomes the principal of a session, or for null an anonymous one. */
    public SessionPrincipal wrap(byte @Nullable [] principal) {
        encoded = principal == null ? ANONYMOUS : principal;
        view.wrap(encoded);
        return this;
    }

    /** Tells whether an envelope's sender is the session's. If not, it was made for another session, and is refused. */
    public boolean admitsSender(long sender) {
        return isAnonymous() || view.getLong(SENDER, ByteOrder.BIG_ENDIAN) == sender || refuse(AccessRefusal.REPLAYED);
    }

    /** Tells whether an envelope has the signature that its kind needs, over the parts before it and itself. */
    public boolean admitsSignature(
            EnvelopeKind kind, MessageFrames parts, DirectBuffer buffer, int offset, int length) {
        // A feed's parts are not kept, so its signature cannot be verified. Its role refuses whatever is signed.
        if (isAnonymous() || !isSigned(kind) || !permits(EnvelopeKind.PART)) {
            return true;
        }
        byte[] envelope = new byte[length];
        buffer.getBytes(offset, envelope);
        return (length >= SIGNATURE_BYTES && verifies(parts.toBytes(), envelope)) || refuse(AccessRefusal.WRONG_KEY);
    }

    /** Tells whether the key's role may send a kind of envelope. A part is refused with the envelope that ends it. */
    public boolean admitsKind(EnvelopeKind kind) {
        return isAnonymous() || permits(kind) || (kind != EnvelopeKind.PART && refuse(AccessRefusal.NOT_PERMITTED));
    }

    /** Returns the answer to what the key's role may not send. */
    public static byte[] notPermitted() {
        return AccessRefusal.NOT_PERMITTED.acknowledgement(0, Partition.WHOLE.number(), Partition.WHOLE.count());
    }

    /** Returns a handler that passes commands on with the key's name as their sender. */
    public MessageFrames.Handler naming(MessageFrames.Handler next) {
        return isAnonymous()
                ? next
                : (buffer, offset, length) ->
                        next.onMessage(CommandFields.withSender(buffer, offset, length, name()), 0, length);
    }

    private boolean permits(EnvelopeKind kind) {
        return switch (ROLES.get(encoded[0])) {
            case FEED -> kind == EnvelopeKind.MARKET;
            case OPERATOR -> kind == EnvelopeKind.MARKET || kind == EnvelopeKind.PART || kind == EnvelopeKind.COMMAND;
            case NODE -> kind != EnvelopeKind.COMMAND;
        };
    }

    private boolean verifies(byte[] parts, byte[] envelope) {
        Signature signature;
        KeyFactory keys;
        try {
            signature = Signature.getInstance(ALGORITHM);
            keys = KeyFactory.getInstance(ALGORITHM);
        } catch (GeneralSecurityException e) {
            // A node that only refused would go on to differ from the rest.
            throw new IllegalStateException("this JVM has no " + ALGORITHM, e);
        }
        try {
            signature.initVerify(
                    keys.generatePublic(new X509EncodedKeySpec(Arrays.copyOfRange(encoded, PUBLIC_KEY, NAME))));
            signature.update(parts);
            signature.update(envelope, 0, envelope.length - SIGNATURE_BYTES);
            return signature.verify(envelope, envelope.length - SIGNATURE_BYTES, SIGNATURE_BYTES);
        } catch (GeneralSecurityException malformed) {
            return false;
        }
    }

    private boolean isAnonymous() {
        return encoded.length == 0;
    }

    private String name() {
        return new String(encoded, NAME, encoded.length - NAME, US_ASCII);
    }

    private boolean refuse(AccessRefusal reason) {
        refusals.accept(reason, name());
        return false;
    }
}
