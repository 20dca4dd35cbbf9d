package io.levelwire.gateway.tool.fix;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import org.agrona.CloseHelper;

/** A client's socket, which never blocks, with what has been read from it and what is waiting to be written. */
final class ClientSocket {
    /** Small, because what the kernel holds can no longer give way to a later level. */
    private static final int SEND_BYTES = 64 << 10;

    private static final int MAX_UNSENT_BYTES = 1 << 20;

    final ByteBuffer received;
    final String address;
    private final SocketChannel channel;
    private ByteBuffer unsent = ByteBuffer.allocate(1 << 10);
    private boolean blocked;

    ClientSocket(SocketChannel channel, int maxMessageBytes) throws IOException {
        this.channel = channel;
        channel.configureBlocking(false);
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        channel.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
        channel.setOption(StandardSocketOptions.SO_SNDBUF, SEND_BYTES);
        address = FixAcceptor.describe((InetSocketAddress) channel.getRemoteAddress());
        received = ByteBuffer.allocate(maxMessageBytes);
    }

    /** Returns false at the end of the stream. */
    boolean read() throws IOException {
        return channel.read(received) >= 0;
    }

    /** Returns false, and keeps nothing, if too much is waiting already. */
    boolean append(ByteBuffer message) {
        int needed = unsent.position() + message.remaining();
        if (needed > MAX_UNSENT_BYTES) {
            return false;
        }
        if (needed > unsent.capacity()) {
            unsent = ByteBuffer.allocate(2 * needed).put(unsent.flip());
        }
        unsent.put(message);
        return true;
    }

    /** Writes what the socket takes, and returns the number of bytes. */
    int flush() throws IOException {
        if (unsent.position() == 0) {
            return 0;
        }
        int written = channel.write(unsent.flip());
        blocked = unsent.hasRemaining();
        unsent.compact();
        return written;
    }

    boolean hasRoom() {
        return !blocked && unsent.position() < SEND_BYTES;
    }

    /** Tells whether the last write left something behind. */
    boolean isBlocked() {
        return blocked;
    }

    void endOutput() throws IOException {
        channel.shutdownOutput();
    }

    boolean isOpen() {
        return channel.isOpen();
    }

    void close() {
        CloseHelper.quietClose(channel);
    }
}
