package io.levelwire.gateway.venue.capture;

/** A UDP datagram that a capture does not hold whole. The frames after it can still be read. */
public final class DamagedDatagramException extends RuntimeException {
    private static final long serialVersionUID = 1;

    DamagedDatagramException(String cause) {
        super(cause, null, false, false);
    }
}
