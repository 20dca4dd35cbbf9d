package io.levelwire.gateway.access;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.aeron.security.CredentialsSupplier;
import io.levelwire.codecs.sbe.EnvelopeKind;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;

/** A cluster client's side of {@link SessionAuthenticator} and {@link SessionPrincipal}. Not thread-safe. */
public final class SessionCredentials implements CredentialsSupplier {
    private final AccessKey key;
    private final long sender;
    private final byte[] publicKey;
    private final Signature signature;

    /** Makes a key pair that lasts as long as the sender, through all its sessions. */
    public SessionCredentials(AccessKey key, long sender) {
        this.key = key;
        this.sender = sender;
        try {
            KeyPair pair =
                    KeyPairGenerator.getInstance(SessionPrincipal.ALGORITHM).generateKeyPair();
            publicKey = pair.getPublic().getEncoded();
            signature = Signature.getInstance(SessionPrincipal.ALGORITHM);
            signature.initSign(pair.getPrivate());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JVM has no " + SessionPrincipal.ALGORITHM, e);
        }
    }

    public AccessKey key() {
        return key;
    }

    @Override
    public byte[] encodedCredentials() {
        return key.name().getBytes(US_ASCII);
    }

    /** Returns the challenge, the sender and the public key, and the HMAC of them all. */
    @Override
    public byte[] onChallenge(byte[] challenge) {
        byte[] response = ByteBuffer.allocate(challenge.length + SessionPrincipal.IDENTITY_BYTES)
                .put(challenge)
                .putLong(sender)
                .put(publicKey)
                .array();
        return key.signed(AccessKey.Purpose.SESSION, response, response.length);
    }

    /** Returns an envelope with the signature that its kind needs. Give it each envelope once, in order. */
    public byte[] sign(EnvelopeKind kind, byte[] envelope, int contentsLength) {
        try {
            if (kind == EnvelopeKind.PART) {
                signature.update(envelope, envelope.length - contentsLength, contentsLength);
            }
            if (!SessionPrincipal.isSigned(kind)) {
                return envelope;
            }
            signature.update(envelope);
            return ByteBuffer.allocate(envelope.length + SessionPrincipal.SIGNATURE_BYTES)
                    .put(envelope)
                    .put(signature.sign())
                    .array();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("the signature was initialised", e);
        }
    }
}
