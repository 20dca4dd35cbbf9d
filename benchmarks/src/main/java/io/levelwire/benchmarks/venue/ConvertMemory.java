package io.levelwire.benchmarks.venue;

import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.tool.convert.CaptureConversion;
import io.levelwire.gateway.venue.protocol.VenueRequest;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agrona.IoUtil;
import org.agrona.concurrent.UnsafeBuffer;

/** The most live heap that {@code convert} adds while it reads a simulated pcap file of B3's orders. */
final class ConvertMemory {
    private static final int INSTRUMENTS = 100;
    private static final int ORDERS = 20_000;
    private static final int SAMPLES = 10;
    private static final int RECORD_HEADER = 16;
    private static final int IP_AND_UDP_HEADERS = 28;
    private static final int RAW_IP = 101;

    private final int packets;
    private int read;
    private long peak;

    private ConvertMemory(int packets) {
        this.packets = packets;
    }

    static long peakBytes(int packets) throws IOException {
        Path scratch = Files.createTempDirectory("levelwire-bench-");
        try {
            Path capture = scratch.resolve("simulated.pcap");
            writeCapture(capture, packets);
            Path symbols = Files.writeString(
                    scratch.resolve("symbols.csv"),
                    IntStream.rangeClosed(1, INSTRUMENTS)
                            .mapToObj(id -> id + ",S" + id)
                            .collect(Collectors.joining("\n", "id,symbol\n", "\n")));
            ConvertMemory memory = new ConvertMemory(packets);
            long before = LiveHeap.bytes();
            CaptureConversion conversion =
                    new CaptureConversion(Writer.nullWriter(), null, new ProblemReport(line -> {}));
            conversion.run(
                    List.of(capture),
                    new VenueRequest(OrderEncoding.B3.venue(), symbols, List.of(), null, false),
                    replay -> memory::afterPacket);
            if (memory.read < packets || conversion.tickCount() == 0) {
                throw new IllegalStateException("convert read " + memory.read + " of " + packets + " packets, for "
                        + conversion.tickCount() + " ticks");
            }
            return memory.peak - before;
        } finally {
            IoUtil.delete(scratch.toFile(), true);
        }
    }

    private boolean afterPacket() {
        if (++read % (packets / SAMPLES) == 0) {
            peak = Math.max(peak, LiveHeap.bytes());
        }
        return true;
    }

    /** The file is big-endian, as its IP headers are. */
    private static void writeCapture(Path file, int packets) throws IOException {
        OrderFlow flow = new OrderFlow(INSTRUMENTS, ORDERS);
        flow.growTo(ORDERS);
        int payloadAt = RECORD_HEADER + IP_AND_UDP_HEADERS;
        byte[] record = new byte[payloadAt + OrderEncoding.MAX_LENGTH];
        UnsafeBuffer payload = new UnsafeBuffer(record);
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            out.write(ByteBuffer.allocate(24)
                    .putInt(0xa1b23c4d)
                    .putInt(0x00020004)
                    .putLong(0)
                    .putInt(65_535)
                    .putInt(RAW_IP)
                    .array());
            for (int i = 0; i < packets; i++) {
                Arrays.fill(record, (byte) 0);
                OrderEncoding.Event event = flow.next();
                int length = IP_AND_UDP_HEADERS + OrderEncoding.B3.write(event, payload, payloadAt);
                ByteBuffer headers = ByteBuffer.wrap(record);
                headers.putInt((int) (event.timeNs() / 1_000_000_000))
                        .putInt((int) (event.timeNs() % 1_000_000_000))
                        .putInt(length)
                        .putInt(length);
                // UDP from 192.0.2.1 to 233.252.0.1, which are reserved for documentation.
                headers.putInt(0x4500_0000 | length)
                        .putInt(0)
                        .putInt(0x2011_0000)
                        .putInt(0xc0000201)
                        .putInt(0xe9fc0001);
                headers.putInt(0x7530_7530).putShort((short) (length - 20));
                out.write(record, 0, RECORD_HEADER + length);
            }
        }
    }
}
