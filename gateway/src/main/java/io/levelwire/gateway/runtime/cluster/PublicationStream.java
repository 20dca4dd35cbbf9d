package io.levelwire.gateway.runtime.cluster;

import io.aeron.ExclusivePublication;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.UnsafeBuffer;

/** Writes bytes to one other node, and waits while that is slower. Closing it ends the stream. */
final class PublicationStream extends OutputStream {
    private static final long CONNECT_NS = TimeUnit.SECONDS.toNanos(2);
    private static final long STALL_NS = TimeUnit.SECONDS.toNanos(30);
    private static final long PAUSE_NS = TimeUnit.MICROSECONDS.toNanos(200);

    private final ExclusivePublication publication;
    private final BooleanSupplier running;

    PublicationStream(ExclusivePublication publication, BooleanSupplier running) {
        this.publication = publication;
        this.running = running;
    }

    /** Waits briefly for the other node, and tells whether it listens. */
    boolean awaitReceiver() {
        long startNs = System.nanoTime();
        while (!publication.isConnected() && running.getAsBoolean() && System.nanoTime() - startNs < CONNECT_NS) {
            LockSupport.parkNanos(PAUSE_NS);
        }
        return isOpen();
    }

    boolean isOpen() {
        return publication.isConnected() && running.getAsBoolean();
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        UnsafeBuffer buffer = new UnsafeBuffer(bytes);
        long progressNs = System.nanoTime();
        for (int at = 0; at < length; ) {
            int size = Math.min(publication.maxPayloadLength(), length - at);
            if (publication.offer(buffer, offset + at, size) > 0) {
                at += size;
                progressNs = System.nanoTime();
            } else if (isOpen() && System.nanoTime() - progressNs < STALL_NS) {
                LockSupport.parkNanos(PAUSE_NS);
            } else {
                throw new IOException("the node has stopped receiving");
            }
        }
    }

    @Override
    public void close() {
        publication.close();
    }
}
