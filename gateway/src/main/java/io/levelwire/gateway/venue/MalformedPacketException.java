package io.levelwire.gateway.venue;

import org.jspecify.annotations.Nullable;

/** A packet that breaks its protocol. The message gives the cause; whoever read the packet adds its file and number. */
public final class MalformedPacketException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final @Nullable String remedy;

    public MalformedPacketException(String cause) {
        this(cause, null);
    }

    /** Creates one for a fault that skipping the packet would not mend. */
    public MalformedPacketException(String cause, @Nullable String remedy) {
        super(cause, null, false, false);
        this.remedy = remedy;
    }

    public @Nullable String remedy() {
        return remedy;
    }
}
