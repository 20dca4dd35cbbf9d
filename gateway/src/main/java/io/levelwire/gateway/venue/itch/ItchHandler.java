package io.levelwire.gateway.venue.itch;

import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.book.OrderLimit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.agrona.collections.Long2ObjectHashMap;

/** Checks each packet or record, and hands it to its session. Not thread-safe. */
final class ItchHandler implements VenueHandler {
    private final VenueContext context;
    private final NewYorkClock clock;
    private final OrderLimit limit;
    private final Long2ObjectHashMap<ItchStock> stocksByKey = new Long2ObjectHashMap<>();
    private final List<MoldSession> sessions = new ArrayList<>();
    private final ItchDecoder fileDecoder;
    private long directoryCount;

    ItchHandler(VenueContext context) {
        this.context = context;
        clock = new NewYorkClock(context.date());
        limit = new OrderLimit(context.limits().restingOrders());
        fileDecoder = new ItchDecoder(context, newDirectory(), clock);
    }

    @Override
    public void onPacket(VenuePacket packet) {
        if (packet.kind() != VenuePacket.Kind.FILE_RECORD) {
            int count = MoldLayout.check(packet);
            clock.follow(packet.arrivalNs());
            sessionOf(packet).offer(packet, count);
        } else if (packet.length() > 0) {
            ItchLayout.check(packet.buffer(), packet.offset(), packet.length());
            clock.follow(packet.arrivalNs());
            fileDecoder.onMessage(packet.buffer(), packet.offset());
        }
    }

    @Override
    public void onTime(long nowNs) {
        for (int i = 0; i < sessions.size(); i++) {
            sessions.get(i).onTime(nowNs);
        }
    }

    @Override
    public void finish() {
        sessions.forEach(MoldSession::giveUp);
    }

    private MoldSession sessionOf(VenuePacket packet) {
        for (int i = sessions.size() - 1; i >= 0; i--) {
            if (sessions.get(i).isOf(packet)) {
                return sessions.get(i);
            }
        }
        onTime(packet.arrivalNs());
        if (!sessions.isEmpty()) {
            if (sessions.size() >= context.limits().channels()) {
                MoldSession quietest = Collections.min(sessions, Comparator.comparingLong(MoldSession::heardNs));
                sessions.remove(quietest);
                quietest.close();
            }
            context.counters().increment(VenueCounter.RESETS);
        }
        MoldSession session = new MoldSession(context, newDirectory(), clock, packet);
        sessions.add(session);
        return session;
    }

    private StockDirectory newDirectory() {
        return new StockDirectory(context, stocksByKey, limit, directoryCount++);
    }
}
