package io.levelwire.gateway.venue;

/** A packet that breaks its protocol. The message gives the cause; whoever read the packet adds its file and number. */
public final class MalformedPacketException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public MalformedPacketException(String cause) {
        super(cause, null, false, false);
    }
}
