package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;

import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.capture.ExampleCapture;
import io.levelwire.gateway.venue.capture.PcapWriter;
import io.levelwire.gateway.venue.cme.CmePackets;
import io.levelwire.gateway.venue.itch.ItchMessages;
import io.levelwire.gateway.venue.protocol.Venues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The captures written here are simulated ITCH. */
class ConvertTest {
    private static final long START_NS = 1_748_957_400_000_000_000L;
    private static final long SECOND_NS = 1_000_000_000;
    private static final int LINE_A = 26_400;
    private static final int LINE_B = 26_401;

    @TempDir
    Path scratch;

    private final ItchMessages alder = new ItchMessages(1, "ALDER");
    private final ItchMessages birch = new ItchMessages(2, "BIRCH");

    @Test
    void printsTradesAndQuotes() throws IOException {
        Outcome outcome = convert(capture(
                "a",
                alder.directory(),
                alder.add(1, 'B', 100, 500_100),
                alder.at(LocalTime.of(9, 30, 1, 7)).execute(1, 100)));
        assertThat(outcome.lines())
                .containsExactly(
                        "time,symbol,last,size,bid,ask",
                        "2025-06-03T13:30:00.000000000Z,ALDER,,,50.01,-",
                        "2025-06-03T13:30:01.000000007Z,ALDER,50.01,100,,",
                        "2025-06-03T13:30:01.000000007Z,ALDER,,,-,-");
        assertThat(outcome.err())
                .contains("Read 3 packets: 0 duplicates, 0 gaps, 0 busts, 0 unnamed instruments.", "3 ticks");
    }

    @Test
    void linesInFilesOfTheirOwnFillEachOthersHoles() throws IOException {
        PcapWriter a = new PcapWriter();
        PcapWriter b = new PcapWriter();
        for (int n = 1; n <= 9; n++) {
            byte[] packet = packet(n, n == 1 ? alder.directory() : alder.trade(n, 10_000));
            if (n != 3) {
                a.udp(START_NS + n * SECOND_NS, LINE_A, packet);
            }
            if (n != 6) {
                b.udp(START_NS + n * SECOND_NS - 1000, LINE_B, packet);
            }
        }
        Outcome both = convert(a.write(scratch.resolve("a")), b.write(scratch.resolve("b")));
        assertThat(sizes(both)).containsExactly("2", "3", "4", "5", "6", "7", "8", "9");
        assertThat(both.err()).contains("7 duplicates, 0 gaps");
        assertThat(convert(scratch.resolve("a")).err()).contains("1 gap,", "cannot mark a gap");
    }

    @Test
    void aVenuesOwnFilesAreReadInTheOrderGiven() throws IOException {
        Path first = Files.write(
                scratch.resolve("z"),
                ItchMessages.file(alder.directory(), alder.trade(1, 10_000), alder.trade(2, 10_000)));
        Path second = Files.write(scratch.resolve("a"), ItchMessages.file(alder.trade(3, 10_000)));
        assertThat(sizes(convert(first, second))).containsExactly("1", "2", "3");
        assertThat(Outcome.of("convert", first).refusal()).contains("--date").doesNotContain("--skip-bad-packets");
    }

    @Test
    void definitionsGiveNamesAndNothingElse() throws IOException {
        Path definitions = capture(
                "names",
                alder.directory(),
                alder.add(1, 'B', 100, 10_000),
                alder.trade(9, 10_000),
                new ItchMessages(7, "").delete(5));
        Outcome outcome = convert(
                capture("a", alder.systemEvent('O'), alder.add(1, 'B', 100, 10_000)), "--definitions", definitions);
        assertThat(outcome.lines()).hasSize(2).last().asString().endsWith(",ALDER,,,1,-");
        assertThat(outcome.err()).contains("Read 2 packets", "0 unnamed");
    }

    @Test
    void marketDataWithoutAnyNameIsAnError() throws IOException {
        Outcome outcome = convert(capture("a", alder.execute(1, 100)));
        assertThat(outcome.refusal()).contains("can be named", "--symbols", "--definitions");
        assertThat(outcome.out()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "id,symbol,display_factor/2,MINE,1 | MINE",
                "symbol/birch | BIRCH",
                "id,symbol/,BIRCH | BIRCH",
                "Security ID;Ticker/2;mine/2;MINE | MINE"
            })
    void aListNamesAndSelects(String list, String symbol) throws IOException {
        assertThat(convertWithList(list).lines()).hasSize(2).last().asString().contains("," + symbol + ",2,");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "id,symbol/2.5,A | not a whole number", "id,symbol/-2,A | not a whole number",
                        "id,symbol/1.00001E+11,A | lost digits",
                "id,symbol/2,A/2,B | listed above", "id,symbol,display_factor/2,A,0 | out of range",
                        "id,symbol | lists no instrument",
                "id,symbol/2, | symbol is empty",
                        "symbol/NONE | defines none of the symbols in --symbols; check their spelling",
                        "id,symbol/2,ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 | 32"
            })
    void aBadListIsRefused(String list, String cause) throws IOException {
        assertThat(convertWithList(list).refusal()).contains(cause);
    }

    @Test
    void aColumnThatLooksLikeTheFactorIsNotIgnoredInSilence() throws IOException {
        assertThat(convertWithList("id,symbol,display_facter/2,A,1").err()).contains("did you mean display_factor");
    }

    @Test
    void aSymbolStaysTextAndReadsBack() throws IOException {
        ItchMessages formula = new ItchMessages(1, "=A,\"B");
        Outcome outcome = convert(capture("a", formula.directory(), formula.trade(1, 10_000)));
        assertThat(outcome.lines()).last().asString().endsWith("Z,\"'=A,\"\"B\",1,1,,");
        try (CsvTable table = CsvTable.open(
                Files.writeString(scratch.resolve("ticks.csv"), outcome.out()), FileConventions.NONE, "symbol")) {
            assertThat(table.next()).isTrue();
            assertThat(table.text(table.column("symbol"))).isEqualTo("=A,\"B");
        }
    }

    @Test
    void aBadPacketIsAnErrorUnlessItIsSkippedOrIsOtherTraffic() throws IOException {
        byte[] trade = packet(2, alder.trade(5, 10_000));
        byte[] bad = Arrays.copyOf(trade, trade.length - 1);
        Path damaged = new PcapWriter()
                .udp(START_NS, LINE_A, packet(1, alder.directory()))
                .udp(START_NS, LINE_A, bad)
                .udp(START_NS, LINE_B, trade)
                .write(scratch.resolve("a"));
        assertThat(convert(damaged).refusal()).contains("a, packet 2: ", "--skip-bad-packets");
        Outcome skipped = convert(damaged, "--skip-bad-packets");
        assertThat(sizes(skipped)).containsExactly("5");
        assertThat(skipped.err()).contains("warning", "packet 2", "Malformed packets: 1.", "0 gaps");

        Path first = new PcapWriter()
                .udp(START_NS, LINE_A, bad)
                .udp(START_NS, LINE_A, trade)
                .write(scratch.resolve("b"));
        assertThat(convert(first).refusal()).contains("b, packet 1: ");

        Outcome mixed = convert(new PcapWriter()
                .udp(START_NS, 123, new byte[7])
                .udp(START_NS, LINE_A, packet(1, alder.directory()))
                .udp(START_NS, LINE_A, trade)
                .write(scratch.resolve("c")));
        assertThat(sizes(mixed)).containsExactly("5");
        assertThat(mixed.err()).contains("left out 1 packet to", "c, packet 1: ");
    }

    @Test
    void aWrongProtocolIsNamed() throws IOException {
        Path capture = capture("a", alder.directory(), alder.trade(1, 10_000));
        Path file = Files.write(scratch.resolve("b"), ItchMessages.file(alder.directory()));
        for (Venue other : Venues.all()) {
            if (!other.protocol().equals("itch")) {
                assertThat(Outcome.of("convert", capture, "--protocol", other.protocol())
                                .refusal())
                        .contains("packet 1", "looks like itch");
                assertThat(Outcome.of("convert", file, "--protocol", other.protocol())
                                .refusal())
                        .contains("record 1", "looks like itch");
            }
        }
        assertThat(Outcome.of("convert", capture, "--protocol", "fix").refusal())
                .contains("is no protocol", "itch");
    }

    @Test
    void aCutCaptureGivesWhatIsWhole() throws IOException {
        Path file = capture("a", alder.directory(), alder.trade(1, 10_000), alder.trade(2, 10_000));
        Outcome outcome =
                convert(Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 3)));
        assertThat(sizes(outcome)).containsExactly("1");
        assertThat(outcome.err()).contains("warning", "packet 3: the file is cut short");
    }

    @Test
    void importAddsTicksAndClosesOnce() {
        Path folder = Places.copy(Places.example("capture"), scratch.resolve("folder"));
        Object[] command = {"import", folder.resolve("itch.pcap"), "--into", folder, "--date", "2025-06-03"};
        assertThat(Outcome.of(command).out()).contains("ticks-itch.csv", "closes-itch.csv");
        assertThat(Outcome.of(command).out()).contains("nothing changed");
        assertThat(Outcome.of("check", folder, "--strict").code()).isZero();
    }

    @Test
    void theExampleIsWhatItsGeneratorWrites() {
        assertThat(Places.example("capture").resolve("itch.pcap"))
                .as("run ExampleCapture to write it again")
                .hasBinaryContent(ExampleCapture.bytes());
    }

    @Test
    void theGuideShowsWhatItsCommandsPrint() {
        Path folder = Places.copy(Places.example("capture"), scratch.resolve("trees"));
        List<List<String>> steps = Pattern.compile("(?s)```console\n(.*?)```")
                .matcher(Places.read(Places.HOME.resolve("docs/guides/captures.md")))
                .results()
                .flatMap(block -> Pattern.compile("(?m)^\\$ ")
                        .splitAsStream(block.group(1).replace("/tmp/trees", folder.toString())))
                .filter(step -> step.startsWith("levelwire "))
                .map(step -> step.lines().toList())
                .toList();
        assertThat(steps).hasSizeGreaterThan(3);
        for (List<String> step : steps) {
            Outcome outcome =
                    Outcome.of(Stream.of(step.get(0).split(" ", -1)).skip(1).toArray());
            assertThat(outcome.code()).as(outcome.err()).isZero();
            assertLinesMatch(
                    step.stream().skip(1).map(line -> line.equals("...") ? ">> more >>" : line),
                    (step.get(0).contains(" import ") ? outcome.err() + outcome.out() : outcome.out() + outcome.err())
                            .lines());
        }
    }

    @Test
    void aDbnFileOfBarsIsRefusedWithItsOwnRemedy() {
        Path bars = Places.shared("data/feeds/databento/small/ohlcv-1s.v3.dbn.zst");
        assertThat(Outcome.of("convert", bars).refusal())
                .contains("record 1: the schema ohlcv-1s", "use trades")
                .doesNotContain("--skip-bad-packets");
    }

    @Test
    void cmePricesWithoutADisplayFactorGetAWarning() throws IOException {
        byte[] trades = CmePackets.packet(1, START_NS)
                .trade(1, 1, "207800", 1)
                .trade(2, 1, "207800", 1)
                .endOfEvent()
                .bytes();
        PcapWriter capture = new PcapWriter();
        capture.udp(START_NS, LINE_A, trades);
        Path list = Files.writeString(
                scratch.resolve("symbols.csv"), "id,symbol,display_factor\n1,RAW,\n2,SCALED,0.01\n3,UNSEEN,\n");
        Outcome outcome = Outcome.of("convert", capture.write(scratch.resolve("cme.pcap")), "--symbols", list);
        assertThat(outcome.out()).contains("RAW,207800,", "SCALED,2078,");
        assertThat(outcome.err()).contains("no display factor is known for RAW, so");
    }

    private Outcome convertWithList(String list) throws IOException {
        return convert(
                capture("a", alder.directory(), birch.directory(), alder.trade(1, 10_000), birch.trade(1, 20_000)),
                "--symbols",
                Files.writeString(scratch.resolve("symbols.csv"), list.replace('/', '\n') + "\n"));
    }

    private static Outcome convert(Object... arguments) {
        return Outcome.of(
                Stream.concat(Stream.of("convert", "--protocol", "itch", "--date", "2025-06-03"), Stream.of(arguments))
                        .toArray());
    }

    private static List<String> sizes(Outcome outcome) {
        return outcome.lines().stream()
                .skip(1)
                .map(row -> row.split(",", -1)[3])
                .filter(size -> !size.isEmpty())
                .toList();
    }

    private Path capture(String name, byte[]... messages) throws IOException {
        PcapWriter capture = new PcapWriter();
        for (int i = 0; i < messages.length; i++) {
            capture.udp(START_NS + i, LINE_A, packet(i + 1, messages[i]));
        }
        return capture.write(scratch.resolve(name));
    }

    private static byte[] packet(long sequence, byte[] message) {
        return ItchMessages.packet("SIMULATED1", sequence, message);
    }
}
