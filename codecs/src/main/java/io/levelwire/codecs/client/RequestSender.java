package io.levelwire.codecs.client;

import io.levelwire.codecs.wire.Streams;
import org.agrona.DirectBuffer;

/** Offers a {@link LevelView}'s requests to the stream {@link Streams#RETRANSMIT_REQUESTS}, or a {@link BasketQuery}'s to {@link Streams#BASKET_REQUESTS}. */
@FunctionalInterface
public interface RequestSender {
    /** Offers one message without waiting, and tells whether it was taken. */
    boolean send(DirectBuffer buffer, int offset, int length);
}
