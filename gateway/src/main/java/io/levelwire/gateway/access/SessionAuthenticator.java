package io.levelwire.gateway.access;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.aeron.security.Authenticator;
import io.aeron.security.SessionProxy;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Admits a cluster's clients. Each gets a random challenge of its own, which only this leader remembers and which is good
 * once, so an answer is useless after a restart or a change of leader. For the consensus module's thread.
 */
public final class SessionAuthenticator implements Authenticator {
    private static final int CHALLENGE_BYTES = 32;
    /** Aeron does not tell of a client that goes away, so beyond this many the oldest is forgotten. */
    private static final int MAX_PENDING = 1024;

    private static final class Attempt {
        final String name;
        final byte[] challenge = new byte[CHALLENGE_BYTES];
        boolean answered;
        byte @Nullable [] principal;

        Attempt(String name) {
            this.name = name;
        }
    }

    private final AccessControl access;
    private final SecureRandom random = new SecureRandom();
    private final Map<Long, Attempt> attempts = new LinkedHashMap<>();

    public SessionAuthenticator(AccessControl access) {
        this.access = access;
    }

    @Override
    public void onConnectRequest(long sessionId, byte[] credentials, long nowMs) {
        if (credentials.length == 0) {
            access.refuse(AccessRefusal.NO_KEY, "");
            return;
        }
        if (attempts.size() == MAX_PENDING) {
            attempts.remove(attempts.keySet().iterator().next());
        }
        Attempt attempt = new Attempt(new String(credentials, US_ASCII));
        random.nextBytes(attempt.challenge);
        attempts.put(sessionId, attempt);
    }

    @Override
    public void onConnectedSession(SessionProxy session, long nowMs) {
        Attempt attempt = attempts.get(session.sessionId());
        if (attempt == null) {
            session.reject();
        } else {
            session.challenge(attempt.challenge);
        }
    }

    @Override
    public void onChallengeResponse(long sessionId, byte[] response, long nowMs) {
        Attempt attempt = attempts.get(sessionId);
        if (attempt == null || attempt.answered) {
            return;
        }
        attempt.answered = true;
        AccessKey key = access.key(attempt.name);
        int end = CHALLENGE_BYTES + SessionPrincipal.IDENTITY_BYTES;
        if (key == null
                || response.length != end + AccessKey.MAC_BYTES
                || !key.hasSigned(AccessKey.Purpose.SESSION, response)) {
            access.refuse(AccessRefusal.WRONG_KEY, attempt.name);
        } else if (!Arrays.equals(response, 0, CHALLENGE_BYTES, attempt.challenge, 0, CHALLENGE_BYTES)) {
            access.refuse(AccessRefusal.REPLAYED, attempt.name);
        } else {
            attempt.principal = SessionPrincipal.encode(key, Arrays.copyOfRange(response, CHALLENGE_BYTES, end));
        }
    }

    @Override
    public void onChallengedSession(SessionProxy session, long nowMs) {
        Attempt attempt = attempts.get(session.sessionId());
        if (attempt != null && !attempt.answered) {
            return;
        }
        if (attempt == null || attempt.principal == null) {
            session.reject();
            attempts.remove(session.sessionId());
        } else if (session.authenticate(attempt.principal)) {
            attempts.remove(session.sessionId());
        }
    }
}
