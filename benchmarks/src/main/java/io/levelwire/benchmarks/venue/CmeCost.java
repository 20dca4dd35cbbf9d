package io.levelwire.benchmarks.venue;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.sun.management.ThreadMXBean;
import io.levelwire.benchmarks.venue.mdp.MdpBookDecoder;
import io.levelwire.benchmarks.venue.mdp.MdpHeaderDecoder;
import io.levelwire.benchmarks.venue.mdp.MdpTradeDecoder;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.VenueListener;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.cme.CmeVenue;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.agrona.DirectBuffer;

/**
 * Times the CME handler from packets in memory to encoded ticks, beside a floor: decoders from the SBE tool that read the same
 * fields and keep no book. They take turns on the same packets, and at going first.
 */
final class CmeCost implements VenueListener {
    private final SimulatedCmeFeed feed = new SimulatedCmeFeed();
    private final TickWriter ticks = new TickWriter(1, 1);
    private final VenuePacket packet = new VenuePacket();
    private final MdpHeaderDecoder header = new MdpHeaderDecoder();
    private final MdpBookDecoder book = new MdpBookDecoder();
    private final MdpTradeDecoder trade = new MdpTradeDecoder();
    private long arrivalNs;
    private long tickCount;
    private long handlerTrades;
    private long floorTrades;

    /** Takes in every field that the floor reads, so that no read is optimised away. */
    long checksum;

    private CmeCost() {}

    static void measure(boolean quick, VenueCost.Figures figures) {
        new CmeCost().run(quick ? 600 : 3000, figures);
    }

    private void run(int laps, VenueCost.Figures figures) {
        InstrumentNames names = new InstrumentNames(LongStream.range(0, SimulatedCmeFeed.INSTRUMENTS)
                .mapToObj(id -> new InstrumentNames.Selection(id, "F" + id, new BigDecimal("0.01")))
                .toList());
        VenueHandler handler = new CmeVenue().newHandler(VenueContext.of(names, this));
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        double[] handlerNs = new double[2 * laps];
        double[] floorNs = new double[2 * laps];
        long messages = 0;
        long allocated = 0;
        for (int lap = 0; lap < 2 * laps; lap++) {
            if (lap == laps) {
                messages = 0;
                allocated = 0;
                tickCount = 0;
            }
            int count = feed.refill();
            long bytesBefore = threads.getCurrentThreadAllocatedBytes();
            for (int turn = 0; turn < 2; turn++) {
                boolean isFloor = (lap + turn) % 2 == 0;
                long startNs = System.nanoTime();
                if (isFloor) {
                    floorLap();
                } else {
                    handlerLap(handler);
                }
                (isFloor ? floorNs : handlerNs)[lap] = (double) (System.nanoTime() - startNs) / count;
            }
            allocated += threads.getCurrentThreadAllocatedBytes() - bytesBefore;
            messages += count;
        }
        if (handlerTrades != floorTrades) {
            throw new IllegalStateException(
                    "the handler found " + handlerTrades + " trades, and the floor " + floorTrades);
        }
        double ours = warmMedian(handlerNs);
        double floor = warmMedian(floorNs);
        figures.print("cme_ns_per_message", 1, ours);
        figures.print("floor_cme_ns_per_message", 1, floor);
        figures.print("cme_to_floor_ratio", 2, ours / floor);
        figures.print("cme_ticks_per_message", 2, (double) tickCount / messages);
        figures.print("cme_allocated_bytes_per_message", 3, (double) allocated / messages);
    }

    private static double warmMedian(double[] laps) {
        Arrays.sort(laps, laps.length / 2, laps.length);
        return laps[laps.length * 3 / 4];
    }

    private void handlerLap(VenueHandler handler) {
        int[] offsets = feed.offsets;
        packet.wrap(feed.buffer, 0, 0).received(VenuePacket.Kind.INCREMENTAL, 310, 0, 0, arrivalNs += 1_000_000);
        for (int i = 0; i < SimulatedCmeFeed.PACKETS; i++) {
            handler.onPacket(packet.wrap(feed.buffer, offsets[i], offsets[i + 1] - offsets[i]));
        }
    }

    private void floorLap() {
        int[] offsets = feed.offsets;
        for (int i = 0; i < SimulatedCmeFeed.PACKETS; i++) {
            checksum += floorPacket(feed.buffer, offsets[i], offsets[i + 1]);
        }
    }

    private long floorPacket(DirectBuffer buffer, int offset, int end) {
        long sum = buffer.getInt(offset, LITTLE_ENDIAN) + buffer.getLong(offset + 4, LITTLE_ENDIAN);
        for (int message = offset + SimulatedCmeFeed.PACKET_HEADER;
                message < end;
                message += buffer.getShort(message, LITTLE_ENDIAN) & 0xFFFF) {
            header.wrap(buffer, message + 2);
            int block = message + 2 + MdpHeaderDecoder.ENCODED_LENGTH;
            sum += header.schemaId();
            if (header.templateId() == MdpBookDecoder.TEMPLATE_ID) {
                book.wrap(buffer, block, header.blockLength(), header.version());
                sum += book.time() + book.eventFlags();
                for (MdpBookDecoder.EntriesDecoder entry = book.entries(); entry.hasNext(); ) {
                    entry.next();
                    sum += entry.price()
                            + entry.securityId()
                            + entry.rptSeq()
                            + entry.level()
                            + entry.action()
                            + entry.side();
                }
                sum += book.orders().count();
            } else if (header.templateId() == MdpTradeDecoder.TEMPLATE_ID) {
                trade.wrap(buffer, block, header.blockLength(), header.version());
                sum += trade.time() + trade.eventFlags();
                for (MdpTradeDecoder.EntriesDecoder entry = trade.entries(); entry.hasNext(); floorTrades++) {
                    entry.next();
                    sum += entry.price() + entry.size() + entry.securityId() + entry.rptSeq() + entry.action();
                }
                sum += trade.orders().count();
            }
        }
        return sum;
    }

    @Override
    public void onTrade(long timeNs, VenueInstrument instrument, long price, long size) {
        ticks.trade(timeNs, instrument.key(), price);
        tickCount++;
        handlerTrades++;
    }

    @Override
    public void onQuote(long timeNs, VenueInstrument instrument, long bid, long ask) {
        ticks.quote(timeNs, instrument.key(), bid, ask);
        tickCount++;
    }
}
