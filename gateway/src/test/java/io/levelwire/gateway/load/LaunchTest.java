package io.levelwire.gateway.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.IndexLaunchDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.control.CommandPieces;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.launch.IndexLaunch;
import io.levelwire.gateway.rig.Places;
import io.levelwire.testing.Seeds;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Indices that join a running engine with a past, against the same indices run from their base dates. */
class LaunchTest {
    private static final String END = "2025-08-02T00:00:00Z";
    private static final String NOON = "2025-06-25T15:00:00Z";
    private static final String BASE = "base_date = 2025-06-02\nbase_level = 1000\n";

    @TempDir
    Path folder;

    /** A simulated June and July, with actions, a phased review, a roll and moving windows. */
    @BeforeEach
    void writeFolder() {
        write(
                "indices.toml",
                index("RUN", "equity", "interval = 'tick'")
                        + index(
                                "GROSS",
                                "equity",
                                "basket = 'RUN'\nreturn = 'gross'\ninterval = 'tick'\nmax_age = '1h'")
                        + index("NEW", "equity", "interval = 'tick'\nphase_days = 4")
                        + index(
                                "TOKYO",
                                "equity",
                                "basket = 'NEW'\ntimezone = 'Asia/Tokyo'\nopen = 09:00:00\nclose = 15:00:00")
                        + index("FUT", "futures", "root = 'ES'\nmonths = 'HMUZ'\nroll_after = [5, 4, 3]")
                        + index("FUTTR", "total-return", "underlying = 'FUT'\nrate = 'BILL'\nconvention = 'tbill'")
                        + index("RISK", "risk-control", "underlying = 'RUN'\ntarget = 0.1")
                        + index(
                                "EAST",
                                "leveraged",
                                "underlying = 'RUN'\nfactor = 2\ntimezone = 'Asia/Tokyo'\nopen = 09:00:00\nclose = 15:00:00")
                        + index("HEDGE", "hedged", "underlying = 'GROSS'\nfx = 'USD/EUR'\nforward = 'USD/EUR@1M'")
                        + index("LATER", "dynamic-participation", "underlying = 'NEW'")
                                .replace("06-02", "06-26"));
        write("compositions.csv", """
    date,basket,symbol,shares
    2025-06-02,RUN,A,1000
    2025-06-02,RUN,B,700
    2025-06-02,NEW,A,300
    2025-06-02,NEW,C,900
    2025-06-23,NEW,B,500
    2025-06-23,NEW,C,400
    2025-07-10,RUN,A,800
    2025-07-10,RUN,C,100
    """);
        write(
                "actions.csv",
                "date,symbol,type,amount\n2025-06-10,A,dividend,1\n2025-06-25,B,dividend,2\n2025-06-26,A,dividend,1\n2025-07-15,C,dividend,3\n");
        Random random = Seeds.random();
        StringBuilder closes = new StringBuilder("date,symbol,price\n2024-12-02,BILL,4.2\n");
        LocalDate.of(2025, 6, 2)
                .datesUntil(LocalDate.of(2025, 8, 2))
                .filter(day -> day.getDayOfWeek().getValue() < 6)
                .forEach(day -> {
                    for (String symbol : List.of("A", "B", "C", "ESM2025", "ESU2025", "USD/EUR", "USD/EUR@1M")) {
                        closes.append(
                                day + "," + symbol + "," + BigDecimal.valueOf(10_000 + random.nextInt(300), 2) + "\n");
                    }
                });
        write("closes.csv", closes.toString());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2025-06-02T23:00:00Z",
                "2025-06-13T14:00:00Z",
                "2025-06-21T12:00:00Z",
                "2025-06-25T00:00:00Z",
                "2025-06-25T08:00:00Z",
                NOON,
                "2025-06-25T23:30:00Z",
                "2025-07-10T15:00:00Z"
            })
    void everyLaterCloseAndDivisorIsThatOfARunFromTheBaseDate(String time) {
        LaunchedEngine whole = new LaunchedEngine(folder, id -> true, END);
        LaunchedEngine launched = running(time);
        assertThat(launched.load(launched.request())).startsWith("new indices: 9");
        launched.restart();
        launched.runTo(END);

        assertThat(whole.closes.subMap("2025-07-31", "2025-08-01")).hasSize(10);
        assertThat(launched.closes).containsAllEntriesOf(whole.closes.tailMap(time.substring(0, 10)));
        assertThat(whole.closes).containsAllEntriesOf(launched.closes);
    }

    @Test
    void inMidDayItStartsFromTheDaysPricesAndFlagsWhatItLacks() {
        LaunchedEngine whole = new LaunchedEngine(folder, id -> true, NOON);
        LaunchedEngine launched = running(NOON);
        for (LaunchedEngine each : List.of(whole, launched)) {
            Stream.of("A", "B", "C").forEach(symbol -> trade(each, symbol));
        }
        launched.load(launched.request());

        assertThat(index(launched, "GROSS").level().value())
                .isEqualTo(index(whole, "GROSS").level().value());
        assertThat(index(launched, "GROSS").status()).isEqualTo(Status.LIVE);
        assertThat(index(launched, "NEW").status()).isEqualTo(Status.INDICATIVE);
        trade(launched, "C");
        assertThat(index(launched, "NEW").status()).isEqualTo(Status.LIVE);
        assertThat(index(launched, "NEW").level().value())
                .isEqualTo(index(whole, "NEW").level().value());
    }

    @Test
    void aDerivedIndexMayComeWithTheClosesThatItsUnderlyingAwaits() {
        String all = Places.read(folder.resolve("closes.csv"));
        write("closes.csv", all.substring(0, all.indexOf("2025-06-25")));
        LaunchedEngine launched = running("2025-06-25T23:30:00Z");
        assertThat(launched.closes).doesNotContainKey("2025-06-25 RUN");
        write("closes.csv", all);
        assertThat(launched.load(launched.request())).startsWith("new indices: 9");
        launched.runTo(END);
        assertThat(launched.closes)
                .containsAllEntriesOf(new LaunchedEngine(folder, id -> true, END).closes.tailMap("2025-06-25"));
    }

    @Test
    void aLongerPastMayBringWhatPrecedesTheRunningIndex() {
        write("indices.toml", index("RUN", "equity", "").replace("06-02", "06-24"));
        String compositions = "date,basket,symbol,shares\n2025-06-20,RUN,A,10\n";
        write("compositions.csv", compositions);
        String actions = Places.read(folder.resolve("actions.csv"));
        write("actions.csv", actions.replace("2025-06-10,A,dividend,1\n", ""));
        LaunchedEngine launched = running(NOON);
        write(
                "indices.toml",
                Places.read(folder.resolve("indices.toml"))
                        + index("LONG", "equity", "basket = 'RUN'\nreturn = 'gross'"));
        write("compositions.csv", compositions + "2025-06-02,RUN,A,7\n");
        write("actions.csv", actions);
        assertThat(launched.load(launched.request())).contains("indices: 1");
        launched.runTo(END);
        assertThat(launched.closes)
                .containsAllEntriesOf(new LaunchedEngine(folder, id -> true, END).closes.tailMap("2025-06-25"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "closes.csv | 2025-06-20,A,.* | 2025-06-20,A,99 | as the close of A on 2025-06-20",
                "closes.csv | 2025-06-24,C,.*\\n | '' | lacks the close of C on 2025-06-24",
                "closes.csv | 2025-06-02,B,.* | 2025-06-02,B,99 | the close of RUN on 2025-06-24 is",
                "actions.csv | 2025-06-10,.*\\n | '' | the dividend of A on 2025-06-10, which the folder lacks",
                "compositions.csv | 2025-06-23,.*\\n | '' | the composition of NEW of 2025-06-23, which the folder lacks"
            })
    void aFolderThatDisagreesIsRefused(String file, String pattern, String replacement, String cause) {
        LaunchedEngine launched = running(NOON);
        write(file, Places.read(folder.resolve(file)).replaceAll(pattern, replacement));
        assertThat(launched.load(launched.request())).contains(cause);
        assertThat(launched.engine.inspector().ids()).containsExactly("RUN");
    }

    @Test
    void aClosureThatTheFolderLacksIsRefused() {
        LaunchedEngine launched = running("2025-06-24T01:00:00Z");
        launched.command(
                CommandKind.CLOSURE,
                index(launched, "RUN").terms().hours().calendar(),
                LocalDate.of(2025, 6, 24),
                List.of());
        launched.runTo(NOON);
        assertThat(launched.load(launched.request())).contains("is closed on 2025-06-24 in the appliance");
    }

    @Test
    void aPastOfAnEarlierDayIsRefused() {
        LaunchedEngine launched = running(NOON);
        List<byte[]> request = launched.request();
        launched.runTo("2025-06-27T15:00:00Z");
        assertThat(launched.load(request)).contains("calculated for another day");
    }

    @Test
    void aLaunchInPiecesIsCompleteBeforeItsOwnCutOff() {
        LaunchedEngine counted = committed();
        LaunchedEngine launched = committed();
        for (slice(counted); counted.engine.inspector().ids().count() == 1; slice(counted)) {
            slice(launched);
            launched.restart();
        }
        assertThat(launched.engine.inspector().ids()).containsExactly("RUN");

        // Tokyo's day ends while nothing happens to the running index.
        launched.clock(LaunchedEngine.nanos("2025-06-25T15:30:00Z"));
        assertThat(launched.engine.inspector().ids()).hasSize(10);
        launched.restart();
        launched.runTo(END);
        assertThat(launched.closes)
                .containsAllEntriesOf(new LaunchedEngine(folder, id -> true, END).closes.tailMap("2025-06-25"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2025-06-25T08:00:00Z", NOON, "2025-06-25T23:30:00Z"})
    void aLaunchInSlicesGivesTheSameLevelsAndSurvivesARestartAfterAny(String time) {
        // Copies of the futures index spread the launches over several slices.
        write(
                "indices.toml",
                Places.read(folder.resolve("indices.toml"))
                        .replace(
                                "[[index]]\nid = 'FUTTR'",
                                IntStream.range(0, 30)
                                                .mapToObj(i -> index(
                                                        "F" + i,
                                                        "futures",
                                                        "root = 'ES'\nmonths = 'HMUZ'\nroll_after = [5]"))
                                                .collect(Collectors.joining())
                                        + "[[index]]\nid = 'FUTTR'"));
        LaunchedEngine atOnce = running(time);
        List<LaunchedEngine> sliced = List.of(running(time), running(time));
        List<byte[]> request = atOnce.request();
        Stream.concat(Stream.of(atOnce), sliced.stream())
                .forEach(each -> each.engine.onTrade(each.engine.timeNs(), Symbols.key("A"), 10_500_000_000L));
        atOnce.load(request);
        CommandPieces.split(
                        new OperatorCommand(1, CommandKind.LOAD, "ann", "launch", "", null, 0, false, false, request),
                        "t")
                .forEach(command -> sliced.forEach(each -> each.send(command)));

        Set<Long> counts = new HashSet<>();
        while (sliced.get(0).engine.owesSessionWork()) {
            sliced.forEach(LaunchTest::slice);
            sliced.get(1).restart();
            assertThat(sliced.get(1).engine.snapshot())
                    .isEqualTo(sliced.get(0).engine.snapshot());
            counts.add(sliced.get(0).engine.inspector().ids().count());
        }

        assertThat(counts).hasSizeGreaterThan(2).contains(40L);
        atOnce.engine.inspector().ids().forEach(id -> {
            assertThat(index(sliced.get(1), id).level().value())
                    .as(id)
                    .isEqualTo(index(atOnce, id).level().value());
            assertThat(index(sliced.get(1), id).status())
                    .as(id)
                    .isEqualTo(index(atOnce, id).status());
        });
        List.of(atOnce, sliced.get(1)).forEach(each -> each.runTo("2025-06-28T00:00:00Z"));
        assertThat(sliced.get(1).closes).isEqualTo(atOnce.closes);
    }

    @Test
    void damagedStateIsRefusedAndTheSoundOneIsThenTaken() {
        LaunchedEngine launched = running(NOON);
        List<byte[]> request = launched.request();
        Random random = Seeds.random();
        for (int item = 0; item < request.size(); item++) {
            InputMessage message = new InputMessage(new UnsafeBuffer(request.get(item)), 0, request.get(item).length);
            if (message.templateId() == IndexLaunchDecoder.TEMPLATE_ID) {
                List<byte[]> damaged = new ArrayList<>(request);
                byte[] flipped = request.get(item).clone();
                flipped[flipped.length - 1 - random.nextInt(100)] ^= 4;
                damaged.set(item, flipped);
                assertThat(launched.load(damaged)).contains("damaged");

                // Cut short before its checksum was taken.
                byte[] state = IndexLaunch.decode(message).state();
                ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
                int length = new IndexLaunch(Arrays.copyOf(state, random.nextInt(state.length))).encode(buffer);
                damaged.set(item, Arrays.copyOf(buffer.byteArray(), length));
                assertThat(launched.load(damaged)).contains("damaged");
            }
        }
        assertThat(launched.load(request)).startsWith("new indices: 9");
    }

    private LaunchedEngine running(String time) {
        return new LaunchedEngine(folder, "RUN"::equals, time);
    }

    private LaunchedEngine committed() {
        LaunchedEngine launched = running("2025-06-25T01:00:00Z");
        CommandPieces.split(
                        new OperatorCommand(
                                1, CommandKind.LOAD, "ann", "launch", "", null, 0, false, false, launched.request()),
                        "t")
                .forEach(launched::send);
        return launched;
    }

    private static void slice(LaunchedEngine each) {
        each.clock(each.engine.timeNs());
    }

    private static void trade(LaunchedEngine each, String symbol) {
        each.engine.onTrade(LaunchedEngine.nanos(NOON), Symbols.key(symbol), 10_500_000_000L);
    }

    private static Index index(LaunchedEngine each, String id) {
        return each.engine.inspector().index(Symbols.key(id));
    }

    private static String index(String id, String type, String keys) {
        return "[[index]]\nid = '" + id + "'\ntype = '" + type + "'\n" + BASE + keys + "\n";
    }

    private void write(String file, String text) {
        Places.write(folder.resolve(file), text);
    }
}
