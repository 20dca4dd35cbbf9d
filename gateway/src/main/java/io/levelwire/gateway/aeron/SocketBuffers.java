package io.levelwire.gateway.aeron;

import io.levelwire.gateway.error.EnvironmentException;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;

/**
 * The sizes of a media driver's UDP socket buffers.
 *
 * @param sendBytes 0 for the kernel's default
 */
public record SocketBuffers(int receiveBytes, int sendBytes) {
    /** What Aeron asks for by itself. */
    public static final SocketBuffers DEFAULT = new SocketBuffers(128 * 1024, 0);

    /** Returns what the kernel gives a socket that asks for these sizes. It gives less without an error. */
    public SocketBuffers granted() {
        try (DatagramChannel unbound = DatagramChannel.open()) {
            unbound.setOption(StandardSocketOptions.SO_RCVBUF, receiveBytes);
            if (sendBytes > 0) {
                unbound.setOption(StandardSocketOptions.SO_SNDBUF, sendBytes);
            }
            return new SocketBuffers(
                    unbound.getOption(StandardSocketOptions.SO_RCVBUF),
                    unbound.getOption(StandardSocketOptions.SO_SNDBUF));
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot size a UDP socket's buffers: " + e.getMessage(),
                    "lower socket_receive_kib and socket_send_kib in the profile",
                    e);
        }
    }
}
