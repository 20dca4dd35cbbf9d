package io.levelwire.gateway.access;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A named secret that an appliance shares with one client. */
public final class AccessKey {
    static final int SECRET_BYTES = 32;
    static final int MAC_BYTES = 32;
    static final Pattern NAME = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.@-]{0,62}");
    private static final String ALGORITHM = "HmacSHA256";

    /** Goes into each HMAC first, so that one made for one purpose is useless for the other. */
    enum Purpose {
        SESSION(0),
        CONTROL(1);
        private final byte code;

        Purpose(int code) {
            this.code = (byte) code;
        }
    }

    private final String name;
    private final KeyRole role;
    private final byte[] secret;

    AccessKey(String name, KeyRole role, byte[] secret) {
        this.name = name;
        this.role = role;
        this.secret = secret.clone();
    }

    /** Makes a new key. */
    public static AccessKey random(String name, KeyRole role) {
        if (!NAME.matcher(name).matches()) {
            throw new BadInputException(
                    SafeText.quoted(name) + " cannot name a key", "use up to 63 letters, digits and _ . @ -");
        }
        byte[] secret = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(secret);
        return new AccessKey(name, role, secret);
    }

    public String name() {
        return name;
    }

    public KeyRole role() {
        return role;
    }

    /** Returns its line in a key file, secret and all. */
    String line() {
        return name + " " + role.word() + " " + HexFormat.of().formatHex(secret) + "\n";
    }

    /** Returns the HMAC of the first bytes of a message. */
    byte[] mac(Purpose purpose, byte[] message, int length) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(secret, ALGORITHM));
            mac.update(purpose.code);
            mac.update(message, 0, length);
            return mac.doFinal();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JVM has " + ALGORITHM, e);
        }
    }

    /** Returns the first bytes of a message, followed by their HMAC. */
    byte[] signed(Purpose purpose, byte[] message, int length) {
        byte[] whole = Arrays.copyOf(message, length + MAC_BYTES);
        System.arraycopy(mac(purpose, message, length), 0, whole, length, MAC_BYTES);
        return whole;
    }

    /** Tells whether a message ends in this key's HMAC of the rest. */
    boolean hasSigned(Purpose purpose, byte[] whole) {
        int length = whole.length - MAC_BYTES;
        return length >= 0
                && MessageDigest.isEqual(mac(purpose, whole, length), Arrays.copyOfRange(whole, length, whole.length));
    }

    @Override
    public String toString() {
        return "the " + role.word() + " key " + name;
    }
}
