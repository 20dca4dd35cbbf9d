package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.levelwire.codecs.client.BasketQuery;
import io.levelwire.codecs.client.IndexBasket;
import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.sbe.BasketKind;
import io.levelwire.codecs.sbe.BasketOutcome;
import io.levelwire.codecs.sbe.BasketReplyDecoder;
import io.levelwire.codecs.sbe.BasketRequestEncoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.client.BasketSubscriber;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Subscribers that join in mid-day, and ask an appliance in this JVM for baskets. */
class BasketOnRequestTest {
    @TempDir
    Path scratch;

    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private final Map<String, BasketQuery> answers = new HashMap<>();
    private ApplianceFixture fixture;
    private DriverConnection connection;
    private LevelSubscriber levels;
    private BasketSubscriber baskets;

    @AfterEach
    void stop() {
        CloseHelper.closeAll(resources);
    }

    @Test
    void theBasketAndLaterTicksGiveThePublishedLevelAlsoAfterAnAction() throws IOException {
        fixture = ApplianceFixture.in(scratch, "");
        String terms = "interval = 'tick'\nbase_date = 2025-06-02\nbase_level = 100\n";
        Places.write(
                scratch.resolve("indices.toml"),
                "[[index]]\nid = 'ONE'\ntype = 'equity'\ncurrency = 'USD'\n" + terms
                        + "[[index]]\nid = 'TWICE'\ntype = 'leveraged'\nunderlying = 'ONE'\nfactor = 2\n" + terms
                        + "[[index]]\nid = 'SECRET'\ntype = 'equity'\nbasket = 'ONE'\npublish_composition = false\n"
                        + terms
                        + "[[index]]\nid = 'LATER'\ntype = 'equity'\nbasket = 'ONE'\n" + terms.replace("06-02", "06-10")
                        + "[[index]]\nid = 'WIDE'\ntype = 'equity'\n" + terms);
        Places.write(scratch.resolve("instruments.csv"), "symbol,currency\nA,USD\nB,EUR\n");
        Places.write(
                scratch.resolve("compositions.csv"),
                "date,basket,symbol,shares\n2025-06-02,ONE,A,1000\n2025-06-02,ONE,B,300\n"
                        + wide("2025-06-02,WIDE,S%d,7\n"));
        Places.write(
                scratch.resolve("closes.csv"),
                "date,symbol,price\n2025-06-02,A,100\n2025-06-02,B,50\n2025-06-02,EUR/USD,1.1\n"
                        + wide("2025-06-02,S%d,10\n"));
        resources.push(fixture.start(new ArrayList<>()));
        fixture.trade(101);
        join();

        IndexBasket one = fetch("ONE").basket();
        IndexBasket twice = fetch("TWICE").basket();
        assertThat(one.live()).isTrue();
        assertThat(one.members())
                .map(member -> member.symbol() + " " + member.currency() + " "
                        + member.price().intValue() + " " + member.basePrice().intValue() + " " + member.fxPair())
                .containsExactly("A USD 101 100 ", "B EUR 50 50 EUR/USD");
        assertThat(one.members().get(0).priceInput())
                .isBetween(one.members().get(1).priceInput() + 1, one.input());
        feed("2025-06-03T12:00:01Z,B,53.5", "2025-06-03T12:00:02Z,EUR/USD,1.17");
        BigDecimal level = one.levelAt(Map.of("B", new BigDecimal("53.5"), "EUR/USD", new BigDecimal("1.17")));
        awaitLevel("ONE", one.round(level));
        awaitLevel("TWICE", twice.round(twice.levelAt(Map.of("ONE", level))));

        Path late = Files.createDirectory(scratch.resolve("late"));
        Places.write(late.resolve("actions.csv"), "date,symbol,type,amount\n2025-06-03,A,special_dividend,20\n");
        fixture.command("ctl", "load", late, "--reason", "late").lines();
        IndexBasket adjusted = fetch("ONE").basket();
        assertThat(adjusted.divisor()).isLessThan(one.divisor());
        feed("2025-06-03T12:00:03Z,A,83");
        awaitLevel("ONE", adjusted.round(adjusted.levelAt(Map.of("A", BigDecimal.valueOf(83)))));

        assertThat(fetch("WIDE").basket().members())
                .as("several answers")
                .hasSize(1500)
                .map(IndexBasket.Member::symbol)
                .doesNotHaveDuplicates();
        assertThat(fetch("SECRET").outcome()).isEqualTo(BasketOutcome.WITHHELD);
        assertThat(fetch("LATER").refusal()).isEqualTo("it has no level before the close of 2025-06-10");
        aBasketSurvivesLostParts();
        absurdRequestsAreRefused();

        Path out = scratch.resolve("baskets");
        Outcome watch = fixture.command(
                "watch", "ONE", "SECRET", "--format", "jsonl", "--constituents", out, "--seconds", 0.01);
        assertThat(watch.lines().get(0))
                .startsWith(
                        "{\"kind\":\"latest\",\"time\":\"2025-06-03T12:00:03.000000000Z\",\"index\":\"ONE\",\"level\":"
                                + index("ONE").level());
        assertThat(watch.err()).contains("No basket for SECRET: it does not publish its composition");
        assertThat(Places.read(out.resolve("2025-06-03-ONE-current.csv")))
                .contains("2025-06-03,ONE,A,USD,1000,83,1,", "2025-06-03,ONE,B,EUR,300,53.5,1.17,");
        assertThat(fixture.command("watch", "--format", "xml").refusal()).contains("table, csv, json or jsonl");
        assertThat(fixture.command("watch", "--format", "jsonl", "--csv").refusal())
                .contains("exclude each other");
    }

    @Test
    @SlowTest
    void everyTypeOfIndexAddsUpToItsLevelInWhicheverPartition() {
        fixture = ApplianceFixture.in(scratch, "");
        Path folder = Places.rulebooks(scratch.resolve("folder"));
        for (int number = 1; number <= 2; number++) {
            resources.push(Appliance.start(
                    new Startup(
                            folder,
                            scratch.resolve("journal-" + number),
                            TimeLimits.of(TimeSource.FEED),
                            new Partition(number, 2),
                            new ProblemReport(line -> {}),
                            line -> {}),
                    fixture.profile()));
        }
        join();

        fixture.command("feed", folder.resolve("ticks.csv"), "--speed", "max").lines();
        List<IndexBasket> live = checkAll().stream().filter(IndexBasket::live).toList();
        assertThat(live).map(IndexBasket::kind).contains(BasketKind.EQUITY, BasketKind.FUTURES, BasketKind.DERIVED);
        assertThat(live).map(IndexBasket::partition).contains(1, 2);
        assertThat(live)
                .filteredOn(basket -> basket.kind() == BasketKind.FUTURES)
                .flatMap(IndexBasket::members)
                .allMatch(member -> member.rollWeight() != null);
        fixture.command("feed", fixture.ticks("2023-12-22T21:00:00Z,UNUSED,1"), "--speed", "max", "--finish")
                .lines();
        assertThat(checkAll()).anyMatch(basket -> !basket.live());
    }

    @Test
    @SlowTest
    void jsonLinesHaveEachLevelAndTheClose() throws IOException {
        fixture = ApplianceFixture.in(scratch, "");
        resources.push(fixture.start(new ArrayList<>()));
        try (Child watch = fixture.child("watch", "--format", "jsonl").awaitErr("Watching")) {
            fixture.command(
                            "feed",
                            fixture.ticks("2025-06-03T12:00:00Z,A,101", "2025-06-03T12:00:01Z,A,99.5"),
                            "--speed",
                            "max",
                            "--finish")
                    .lines();
            watch.awaitUntil(() -> watch.out().contains("\"date\":\"2025-06-03\""));
            assertThat(watch.out())
                    .contains(
                            "\"index\":\"ONE\",\"level\":99.50,\"status\":\"live\",\"flags\":[],\"open\":101.00,\"high\":101.00,\"low\":99.50,\"change\":-0.50,\"tradedShare\":1.0000,",
                            "{\"kind\":\"close\",");
        }
    }

    private List<IndexBasket> checkAll() {
        List<IndexBasket> all = levels.view().indices().stream().map(IndexLevel::id).toList().stream()
                .flatMap(id -> Stream.ofNullable(fetch(id).basket()))
                .toList();
        assertThat(all)
                .as(
                        "%s",
                        answers.values().stream()
                                .map(BasketQuery::refusal)
                                .distinct()
                                .toList())
                .hasSizeGreaterThan(40)
                .allSatisfy(basket -> assertThat(basket.levelAt(Map.of()))
                        .as("%s", basket)
                        .isCloseTo(basket.level(), within(basket.level().abs().movePointLeft(9))));
        return all;
    }

    private void aBasketSurvivesLostParts() {
        Publication requests =
                connection.publishRequests(Streams.BASKET_REQUESTS).get(0);
        Subscription replies = connection.subscribeToOutputs(Streams.BASKETS);
        BasketQuery query = new BasketQuery(
                index("WIDE"),
                (buffer, offset, length) -> replies.isConnected() && requests.offer(buffer, offset, length) > 0,
                ApplianceFixture.TIMEOUT);
        AtomicInteger parts = new AtomicInteger();
        until(() -> {
            replies.poll(
                    (buffer, offset, length, frame) -> {
                        if (parts.incrementAndGet() != 50) {
                            query.onReply(buffer, offset);
                        }
                    },
                    256);
            return query.poll(System.nanoTime());
        });
        assertThat(query.basket().members())
                .isEqualTo(answers.get("WIDE").basket().members());
        replies.close();
    }

    private void absurdRequestsAreRefused() {
        Publication requests =
                connection.publishRequests(Streams.BASKET_REQUESTS).get(0);
        Subscription replies = connection.subscribeToOutputs(Streams.BASKETS);
        until(() -> replies.isConnected() && requests.offer(new UnsafeBuffer(new byte[3])) > 0);
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[64]);
        BasketRequestEncoder request = new BasketRequestEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .partition((short) 1);
        Map<Long, BasketOutcome> outcomes = new HashMap<>();
        FragmentHandler onReply = (message, offset, length, frame) -> {
            BasketReplyDecoder reply =
                    new BasketReplyDecoder().wrapAndApplyHeader(message, offset, new MessageHeaderDecoder());
            outcomes.put(reply.client(), reply.outcome());
        };
        for (long client = 0; !outcomes.containsValue(BasketOutcome.TOO_FREQUENT); client++) {
            assertThat(client).isLessThan(100_000);
            request.client(client).index(7).start(client == 1 ? -1 : 0);
            while (requests.offer(buffer) < 0) {
                assertThat(requests.isConnected()).isTrue();
                replies.poll(onReply, 256);
            }
        }
        assertThat(outcomes).containsEntry(0L, BasketOutcome.UNKNOWN_INDEX).containsEntry(1L, BasketOutcome.EXPIRED);
        replies.close();
    }

    private static String wide(String row) {
        return IntStream.range(0, 1500)
                .mapToObj(i -> String.format(Locale.ROOT, row, i))
                .collect(Collectors.joining());
    }

    private void join() {
        connection = fixture.connect();
        resources.push(connection);
        levels = new LevelSubscriber(connection, (index, trigger) -> {});
        levels.join(ApplianceFixture.TIMEOUT);
        baskets = new BasketSubscriber(
                connection, ApplianceFixture.TIMEOUT, (index, query) -> answers.put(index.id(), query));
    }

    private void feed(String... rows) {
        fixture.command("feed", fixture.ticks(rows), "--speed", "max").lines();
    }

    private IndexLevel index(String id) {
        return levels.view().index(Symbols.key(id));
    }

    private BasketQuery fetch(String id) {
        baskets.fetch(List.of(index(id)));
        until(() -> baskets.remaining() == 0);
        return answers.get(id);
    }

    private void awaitLevel(String id, BigDecimal level) {
        until(() -> index(id).level().compareTo(level) == 0);
    }

    private void until(Callable<Boolean> condition) {
        await().atMost(Duration.ofSeconds(20))
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .until(() -> {
                    levels.poll();
                    baskets.poll();
                    return condition.call();
                });
    }
}
