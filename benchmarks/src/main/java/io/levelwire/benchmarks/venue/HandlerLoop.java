package io.levelwire.benchmarks.venue;

import com.sun.management.ThreadMXBean;
import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.VenueListener;
import io.levelwire.gateway.venue.VenuePacket;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.LongStream;
import org.agrona.concurrent.UnsafeBuffer;

/** Sends an {@link OrderFlow} through a handler. Events are encoded in batches, outside of what is measured. */
final class HandlerLoop implements VenueListener {
    private static final int BATCH = 1024;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** The averages over some events. */
    record Cost(double ns, double allocatedBytes) {}

    private final OrderEncoding encoding;
    private final OrderFlow flow;
    private final VenueContext context;
    private final VenueHandler handler;
    private final UnsafeBuffer batch = new UnsafeBuffer(new byte[BATCH * OrderEncoding.MAX_LENGTH]);
    private final int[] ends = new int[BATCH + 1];
    private final VenuePacket packet = new VenuePacket();

    /** Selects the first of the flow's instruments. */
    HandlerLoop(OrderEncoding encoding, OrderFlow flow, int selected) {
        this.encoding = encoding;
        this.flow = flow;
        List<InstrumentNames.Selection> selections = LongStream.rangeClosed(1, selected)
                .mapToObj(id -> new InstrumentNames.Selection(id, "S" + id, null))
                .toList();
        context = VenueContext.of(new InstrumentNames(selections), this).withDate(OrderEncoding.DATE);
        handler = encoding.venue().newHandler(context);
        packet.received(encoding.packetKind(), VenuePacket.UNKNOWN_CHANNEL, 0, 0, 0);
        byte[] metadata = encoding.metadata();
        if (metadata.length > 0) {
            handler.onPacket(packet.wrap(new UnsafeBuffer(metadata), 0, metadata.length));
        }
    }

    void growTo(int orders) {
        run(flow.growTo(orders));
    }

    Cost run(int events) {
        long ns = 0;
        long bytes = 0;
        for (int left = events; left > 0; left -= BATCH) {
            int count = Math.min(left, BATCH);
            batch.setMemory(0, batch.capacity(), (byte) 0);
            for (int i = 0; i < count; i++) {
                ends[i + 1] = ends[i] + encoding.write(flow.next(), batch, ends[i]);
            }
            bytes -= THREADS.getCurrentThreadAllocatedBytes();
            ns -= System.nanoTime();
            decode(count);
            ns += System.nanoTime();
            bytes += THREADS.getCurrentThreadAllocatedBytes();
        }
        return new Cost((double) ns / events, (double) bytes / events);
    }

    /** Fails unless the handler has kept every book and has put out ticks, as its figures would mean nothing. */
    void check() {
        VenueCounters counters = context.counters();
        if (counters.get(VenueCounter.QUOTES) == 0
                || counters.get(VenueCounter.GAPS) + counters.get(VenueCounter.BOOK_OVERFLOWS) > 0) {
            throw new IllegalStateException("the handler of " + encoding + " did not follow the simulated orders");
        }
    }

    @Override
    public void onTrade(long timeNs, VenueInstrument instrument, long price, long size) {}

    @Override
    public void onQuote(long timeNs, VenueInstrument instrument, long bid, long ask) {}

    private void decode(int count) {
        for (int i = 0; i < count; i++) {
            handler.onPacket(packet.wrap(batch, ends[i], ends[i + 1] - ends[i]));
        }
    }
}
