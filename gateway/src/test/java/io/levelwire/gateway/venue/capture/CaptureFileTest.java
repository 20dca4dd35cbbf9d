package io.levelwire.gateway.venue.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.testing.Seeds;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaptureFileTest {
    private static final long TIME_NS = 1_700_000_000_123_456_789L;

    @TempDir
    Path scratch;

    private final List<Long> timesNs = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void readsPcapInEitherOrderAndResolution(boolean isBigEndian, boolean hasNanoseconds) throws IOException {
        ByteOrder order = isBigEndian ? BIG_ENDIAN : LITTLE_ENDIAN;
        assertThat(read(new PcapWriter(order, hasNanoseconds, 1)
                        .frame(TIME_NS, frame("one"))
                        .toBytes()))
                .containsExactly("1 one");
        assertThat(timesNs).containsExactly(hasNanoseconds ? TIME_NS : TIME_NS - 789);
    }

    @ParameterizedTest
    @CsvSource({
        "1, 000000000000000000000000 8100 0007 0800",
        "1, 000000000000000000000000 88a8 0007 8100 0008 0800",
        "603979777, 000000000000000000000000 0800",
        "113, 0002 0001 0006 0000000000000000 0800",
        "113, 0002 0001 0006 0000000000000000 8100 0007 0800",
        "276, 0800 0000 00000002 0001 02 06 0000000000000000",
        "0, 02000000",
        "108, 00000002",
        "101, ''",
        "228, ''"
    })
    void findsThePayloadBetweenALinkHeaderAndATrailer(int linkType, String header) throws IOException {
        byte[] frame = join(hex(header), ip("one"), new byte[13]);
        assertThat(read(new PcapWriter(LITTLE_ENDIAN, true, linkType)
                        .frame(0, frame)
                        .toBytes()))
                .containsExactly("1 one");
    }

    @Test
    void passesOverIpOptionsAndCountsFramesThatAreNotUdp() throws IOException {
        byte[] tcp = frame("tcp");
        tcp[14 + 9] = 6;
        byte[] arp = frame("arp");
        arp[13] = 6;
        byte[] options = PcapWriter.ipv4(PcapWriter.GROUP, 0, join(hex("94040000"), datagram("options")));
        options[0] = 0x46;
        byte[] ipv6 = join(new byte[12], hex("86dd 60000000 000b 11 01"), new byte[32], datagram("six"));
        assertThat(read(pcap(tcp, arp, new byte[5], PcapWriter.ethernet(options), ipv6)))
                .containsExactly("4 options", "5 six");
    }

    @Test
    void putsFragmentsTogetherInAnyOrderAndDropsADatagramThatLacksOne() throws IOException {
        byte[] whole = datagram("0123456789abcdefXYZ");
        assertThat(read(pcap(
                        fragment(1, whole, 24, 27),
                        fragment(2, whole, 0, 16),
                        fragment(1, whole, 0, 16),
                        frame("one"),
                        fragment(2, whole, 24, 27),
                        fragment(1, whole, 16, 24))))
                .containsExactly("4 one", "6 0123456789abcdefXYZ", "incomplete 1");
    }

    @Test
    void goesOnAfterADatagramThatIsNotWhole() throws IOException {
        byte[] tooLong = join(frame("one"), new byte[20]);
        tooLong[14 + 20 + 5] = 13;
        assertThat(read(new PcapWriter()
                        .frame(0, frame("snapped"), 45)
                        .frame(0, tooLong)
                        .frame(0, frame("good"))
                        .toBytes()))
                .containsExactly(
                        "1 the capture's snap length has cut it to 45 bytes",
                        "2 its UDP length is 13, and its frame holds 11 bytes",
                        "3 good");
    }

    @Test
    void eachPcapngSectionHasItsOwnOrderInterfacesAndClocks() throws IOException {
        assertThat(read(pcapng())).containsExactly("1 micro", "2 nano", "3 binary", "4 simple");
        assertThat(timesNs).containsExactly(TIME_NS - 789, TIME_NS, 103_500_000_000L, 103_500_000_000L);
    }

    @Test
    void refusesAnUnknownLinkTypeAndImpossibleLengths() throws IOException {
        assertThat(read(new PcapWriter(LITTLE_ENDIAN, true, 105)
                        .frame(0, frame("one"))
                        .toBytes()))
                .singleElement()
                .asString()
                .startsWith("1 its link type 105 is unknown");
        byte[] huge = pcap(frame("one"), frame("two"));
        ByteBuffer.wrap(huge).order(LITTLE_ENDIAN).putInt(24 + 16 + 45 + 8, -5);
        assertThat(read(huge))
                .containsExactly("1 one", "2 its length is given as 4294967291 bytes, and the limit is 1048576");
        assertThat(read(new PcapngWriter()
                        .section(BIG_ENDIAN)
                        .describe(1)
                        .packet(1, 0, frame("one"))
                        .toBytes()))
                .containsExactly("1 it names interface 1, which the file has not described");
        byte[] unequal = pcapng();
        unequal[unequal.length - 1]++;
        assertThat(read(unequal))
                .last()
                .asString()
                .matches("4 a pcapng block starts with the length .* and ends with another");
    }

    @Test
    void aFileCutAnywhereGivesWhatIsWhole() throws IOException {
        byte[] whole = pcap(frame("one"), frame("two"));
        for (int length = 4; length < whole.length; length++) {
            List<String> expected = length == 24
                    ? List.of()
                    : length < 85 ? List.of("1 cut") : length == 85 ? List.of("1 one") : List.of("1 one", "2 cut");
            assertThat(read(Arrays.copyOf(whole, length)))
                    .as("%d bytes", length)
                    .isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource({"gzip", "zstd"})
    void readsACompressedFileOfSeveralPartsAndOneThatIsCut(String kind) throws IOException {
        byte[] whole = pcap(
                IntStream.range(0, 5000).mapToObj(n -> frame("packet " + n)).toArray(byte[][]::new));
        byte[] packed = join(
                compress(kind, Arrays.copyOf(whole, 1000)),
                compress(kind, Arrays.copyOfRange(whole, 1000, whole.length)));
        List<String> all = read(whole);
        assertThat(read(packed)).hasSize(5000).isEqualTo(all);
        List<String> cut = read(Arrays.copyOf(packed, packed.length - 100));
        assertThat(cut).hasSizeBetween(3000, 5000).endsWith(cut.size() + " cut");
        assertThat(cut.subList(0, cut.size() - 1)).isEqualTo(all.subList(0, cut.size() - 1));
    }

    @Test
    void saysWhatIsWrongWithAFileThatIsNoCapture() {
        assertThatThrownBy(() -> read(new byte[0])).hasMessageContaining("is empty");
        assertThatThrownBy(() -> read("time,symbol".getBytes(ISO_8859_1)))
                .hasMessageContaining("neither pcap nor pcapng");
        assertThatThrownBy(() -> read(hex("fd377a585a00"))).hasMessageContaining("unpack it first");
        assertThatThrownBy(() -> CaptureFile.open(scratch.resolve("none"))).hasMessageContaining("no such file");
    }

    @Test
    void aMutatedFileEndsOrIsRefused() throws IOException {
        byte[] whole = datagram("0123456789abcdefXYZ");
        byte[] pcap = pcap(frame("one"), fragment(1, whole, 0, 16), fragment(1, whole, 16, 27), frame("two"));
        List<byte[]> samples =
                List.of(pcap, pcapng(), pcap, pcapng(), compress("gzip", pcap), compress("zstd", pcapng()));
        Random random = Seeds.random();
        int refused = 0;
        for (int round = 0; round < 2400; round++) {
            byte[] bytes = samples.get(round % samples.size()).clone();
            for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
                bytes[random.nextInt(bytes.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt() : -random.nextInt(2));
            }
            try {
                assertThat(read(bytes)).hasSizeLessThan(20);
            } catch (BadInputException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, 1200);
    }

    /** Returns each packet's number with its payload or its fault. */
    private List<String> read(byte[] bytes) throws IOException {
        List<String> lines = new ArrayList<>();
        Path path = scratch.resolve("capture");
        Files.deleteIfExists(path);
        try (CaptureFile file = CaptureFile.open(Files.write(path, bytes))) {
            VenuePacket packet = new VenuePacket();
            for (boolean goesOn = true; goesOn; ) {
                try {
                    goesOn = file.next(packet);
                    if (goesOn) {
                        lines.add(file.packetNumber() + " "
                                + packet.buffer().getStringWithoutLengthAscii(packet.offset(), packet.length()));
                        timesNs.add(packet.arrivalNs());
                    }
                } catch (DamagedDatagramException | MalformedPacketException | EOFException e) {
                    lines.add(file.packetNumber() + " " + (e instanceof EOFException ? "cut" : e.getMessage()));
                    goesOn = e instanceof DamagedDatagramException;
                }
            }
            if (file.incompleteDatagrams() > 0) {
                lines.add("incomplete " + file.incompleteDatagrams());
            }
        }
        return lines;
    }

    private static byte[] pcapng() {
        return new PcapngWriter()
                .section(LITTLE_ENDIAN)
                .describe(1)
                .describe(101, 9, 0)
                .describe(105)
                .packet(0, TIME_NS / 1000, frame("micro"))
                .block(5, ByteBuffer.allocate(12))
                .packet(1, TIME_NS, ip("nano"))
                .section(BIG_ENDIAN)
                .describe(101, 0x80 | 10, 100)
                .packet(0, 3 * 1024 + 512, ip("binary"))
                .simplePacket(ip("simple"))
                .toBytes();
    }

    private static byte[] pcap(byte[]... frames) {
        PcapWriter capture = new PcapWriter();
        Stream.of(frames).forEach(frame -> capture.frame(TIME_NS, frame));
        return capture.toBytes();
    }

    private static byte[] compress(String kind, byte[] bytes) throws IOException {
        if (kind.equals("zstd")) {
            return Zstd.compress(bytes);
        }
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    private static byte[] fragment(int identification, byte[] datagram, int from, int to) {
        int fields = (identification << 16) | (to < datagram.length ? 0x2000 : 0) | (from / 8);
        return PcapWriter.ethernet(PcapWriter.ipv4(PcapWriter.GROUP, fields, Arrays.copyOfRange(datagram, from, to)));
    }

    private static byte[] frame(String payload) {
        return PcapWriter.ethernet(ip(payload));
    }

    private static byte[] ip(String payload) {
        return PcapWriter.ipv4(PcapWriter.GROUP, 0, datagram(payload));
    }

    private static byte[] datagram(String payload) {
        return PcapWriter.datagram(14_310, payload.getBytes(ISO_8859_1));
    }

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Stream.of(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }
}
