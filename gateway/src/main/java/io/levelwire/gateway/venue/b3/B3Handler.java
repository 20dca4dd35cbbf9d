package io.levelwire.gateway.venue.b3;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.book.OrderLimit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Checks each packet and hands it to its channel's incremental, snapshot or definition stream. */
final class B3Handler implements VenueHandler {
    private static final int CHANNEL_NUMBERS = 256;

    private final VenueContext context;
    private final OrderLimit orderLimit;
    private final UmdfPacket header = new UmdfPacket();
    private final @Nullable B3Channel[] byNumber = new B3Channel[CHANNEL_NUMBERS];
    private B3Channel[] channels = new B3Channel[0];

    B3Handler(VenueContext context) {
        this.context = context;
        orderLimit = new OrderLimit(context.limits().restingOrders());
    }

    @Override
    public void onPacket(VenuePacket packet) {
        header.check(packet);
        B3Channel channel = byNumber[header.channel];
        if (channel == null) {
            if (channels.length == context.limits().channels()) {
                throw new MalformedPacketException(
                        "channel " + header.channel + " is over the limit of " + channels.length + " channels");
            }
            channel = new B3Channel(context, orderLimit);
            byNumber[header.channel] = channel;
            channels = Arrays.copyOf(channels, channels.length + 1);
            channels[channels.length - 1] = channel;
        }
        channel.onPacket(header, packet);
    }

    @Override
    public void onTime(long nowNs) {
        for (B3Channel channel : channels) {
            channel.onTime(nowNs);
        }
    }

    @Override
    public void finish() {
        for (B3Channel channel : channels) {
            channel.finish();
        }
    }
}
