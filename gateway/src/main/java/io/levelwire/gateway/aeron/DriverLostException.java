package io.levelwire.gateway.aeron;

import java.nio.file.Path;

/** The media driver has stopped under a running client, which may connect again to its successor. */
public final class DriverLostException extends RuntimeException {
    DriverLostException(Path directory, Throwable underlying) {
        super("the media driver in " + directory + " has stopped; start it again", underlying);
    }
}
