package io.levelwire.gateway.tool.fix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FixAcceptorTest {
    private static final String SUBSCRIBE = "262=r|263=1|264=0|267=1|269=3|146=1|55=one|";
    private static final LocalDate DAY = LocalDate.parse("2025-06-03");

    private final List<String> log = new CopyOnWriteArrayList<>();
    private final List<AutoCloseable> opened = new ArrayList<>();
    private FixAcceptor acceptor;

    @AfterEach
    void close() {
        CloseHelper.closeAll(opened);
        acceptor.check();
    }

    @Test
    void aSubscriptionGetsASnapshotThenLevelsClosesAndCorrections() throws Exception {
        start(null, Duration.ofSeconds(20));
        RawFixClient client = loggedOn("C");
        assertThat(client.ask("V", "262=r|263=1|264=0|267=5|269=3|269=4|269=5|269=7|269=8|146=1|55=ONE|"))
                .contains(
                        "|35=W|",
                        "|55=ONE|",
                        "|269=3|270=101.00|15=USD|",
                        "|276=A|58=live|",
                        "|269=4|270=100.50|269=7|270=110.00|269=8|270=90.00|269=5|270=100.00|286=4|");
        publish(10_200);
        assertThat(client.next())
                .contains("|35=X|", "|269=3|55=ONE|270=102.00|")
                .doesNotContain("|269=5|");
        acceptor.publish(FeedEvent.SignalState.NO_SIGNAL);
        assertThat(client.next()).contains("|270=102.00|", "|276=I|", "|58=no-signal|");
        assertThat(client.ask("V", "262=s|263=0|264=0|267=1|269=3|146=1|55=ONE|"))
                .contains("|35=W|", "|276=I|58=no-signal|")
                .doesNotContain("|269=4|");
        acceptor.publish(FeedEvent.SignalState.CURRENT);
        assertThat(client.next()).contains("|58=live|");
        publishClose(10_300);
        assertThat(client.next()).contains("|276=B|", "|269=5|55=ONE|270=103.00|272=20250603|58=close|");
        acceptor.publish(new FeedEvent.ClosingLevel(
                state("ONE", "", 10_400, Status.LIVE), DAY, 10_301, 2, Status.CORRECTED, 10_300, true));
        assertThat(client.next())
                .contains("|268=1|279=1|269=5|55=ONE|270=103.01|272=20250603|286=4|58=corrected from 103.00|");
        client.send("V", "262=r|263=2|");
        assertThat(client.ask("1", "112=a|")).contains("|112=a|");
        publish(10_500);
        assertThat(client.ask("V", SUBSCRIBE + "265=0|")).contains("|35=W|");
        publish(10_600);
        String update = client.next();
        assertThat(update.contains("|270=105.00|") ? client.next() : update).contains("|35=W|", "|270=106.00|");
    }

    @Test
    void aBadRequestIsRejectedAndTheSessionGoesOn() throws Exception {
        start(null, Duration.ofSeconds(20));
        RawFixClient client = loggedOn("C");
        assertThat(client.ask("V", SUBSCRIBE.replace("one", "two"))).contains("|35=Y|", "|281=0|");
        assertThat(client.ask("V", SUBSCRIBE.replace("269=3", "269=0"))).contains("|281=8|");
        assertThat(client.ask("V", SUBSCRIBE.replace("263=1", "263=7"))).contains("|281=4|");
        assertThat(client.ask("V", SUBSCRIBE + "265=2|")).contains("|281=6|");
        assertThat(client.ask("V", SUBSCRIBE.replace("146=1", "146=2"))).contains("|35=3|", "|373=16|");
        assertThat(client.ask("V", SUBSCRIBE.replace("262=r|", ""))).contains("|371=262|", "|373=1|");
        assertThat(client.ask("V", "262=r|263=2|")).contains("|35=Y|");
        assertThat(client.ask("D", "11=x|")).contains("|35=j|", "|380=3|");
        assertThat(client.ask("V", SUBSCRIBE)).contains("|35=W|");
        assertThat(client.ask("V", SUBSCRIBE)).contains("|281=1|");
        assertThat(client.ask("V", SUBSCRIBE.replace("262=r", "262=s"))).contains("|35=W|");
        assertThat(client.ask("V", SUBSCRIBE.replace("262=r", "262=t"))).contains("|281=2|");
        client.write("8=FIX.4.4|9=5000|");
        assertThat(client.rest()).contains("|35=5|", "limit of 1024 bytes");
    }

    @Test
    void theListComesInFragmentsAndANameCannotInjectAField() throws Exception {
        start(null, Duration.ofSeconds(20));
        RawFixClient client = loggedOn("C");
        for (int i = 0; i < 150; i++) {
            acceptor.publish(
                    new FeedEvent.LevelChange(state("Í" + i, "a\001270=1\001" + "é".repeat(400), 1, Status.LIVE)));
        }
        client.ask("V", SUBSCRIBE);
        client.ask("1", "112=a|");
        assertThat(client.ask("x", "320=l|559=4|"))
                .contains("|393=151|893=N|146=100|55=ONE|", "|55=Í0|", "é|15=USD|")
                .doesNotContain("|270=");
        assertThat(client.next()).contains("|893=Y|146=51|");
        assertThat(client.ask("x", "320=l|559=0|55=none|")).contains("|560=2|");
    }

    @Test
    void logonNeedsThePasswordAFreeNameAndAFreePlace(@TempDir Path scratch) throws Exception {
        Path file = Files.writeString(scratch.resolve("password"), "s3cret\r\n");
        start(LogonPassword.read(file), Duration.ofSeconds(20));
        assertThat(connect("C").logOn("")).contains("|35=5|", "Password(554)");
        assertThat(connect("C").logOn("554=s3cret2|")).contains("|35=5|").doesNotContain("s3cret");
        assertThat(connect("C").ask("V", SUBSCRIBE)).contains("must be a Logon");
        for (int i = 0; i < 70; i++) {
            connect("IDLE");
        }
        assertThat(connect("C").logOn("554=s3cret|")).contains("|35=A|");
        assertThat(connect("C").logOn("554=s3cret|")).contains("logged on already");
        assertThat(connect("D").logOn("554=s3cret|")).contains("|35=A|");
        assertThat(connect("E").logOn("554=s3cret|")).contains("limit of 2 clients");
        assertThat(String.join("", log)).contains("too many connections").doesNotContain("s3cret");
        assertThatThrownBy(() -> LogonPassword.read(Files.writeString(file, "\n")))
                .hasMessageContaining("not a password");
    }

    @Test
    void numbersLastAcrossConnectionsUntilTheyAreReset() throws Exception {
        start(null, Duration.ofSeconds(20));
        assertThat(loggedOn("C").ask("5", "")).contains("|35=5|", "|34=2|");
        assertThat(connectAt("C", 2).logOn("")).contains("expecting 3 but received 2");
        RawFixClient client = connectAt("C", 5);
        assertThat(client.logOn("")).contains("|35=A|", "|34=4|").doesNotContain("|141=");
        assertThat(client.next()).contains("|35=2|", "|7=3|16=0|");
        client.sequence = 3;
        client.send("4", "123=Y|36=6|");
        client.sequence = 6;
        assertThat(client.ask("2", "7=2|16=0|")).contains("|35=4|", "|34=2|", "|43=Y|", "|123=Y|36=6|");
        assertThat(client.ask("5", "")).contains("|34=6|");
        assertThat(connect("C").logOn("141=Y|")).contains("|34=1|", "|141=Y|");
        assertThat(connectAt("STRANGER", 40).logOn("")).contains("|34=1|", "|141=Y|");
    }

    @Test
    @SlowTest
    void silenceEndsAConnection() throws Exception {
        start(null, Duration.ofSeconds(1));
        RawFixClient mute = connect("MUTE");
        RawFixClient client = connect("C");
        client.ask("A", "98=0|108=1|");
        assertThat(mute.next()).contains("no Logon came in time");
        StringBuilder all = new StringBuilder();
        for (String message = client.next(); !message.isEmpty(); message = client.next()) {
            all.append(message);
        }
        assertThat(all).containsSubsequence("|35=0|", "|35=1|", "|35=5|", "no heartbeat");
    }

    @Test
    void aStalledClientDelaysNobodyAndThenGetsEveryCloseAndTheLatestLevel() throws Exception {
        start(null, Duration.ofSeconds(20));
        RawFixClient stalled = loggedOn("S");
        RawFixClient healthy = loggedOn("H");
        stalled.ask("V", SUBSCRIBE);
        healthy.ask("V", SUBSCRIBE);
        List<String> closes = new ArrayList<>();
        for (int level = 1; level <= 3_000; level++) {
            publish(100L * level);
            assertThat(healthy.next()).contains("|270=" + level + ".00|");
            if (level % 500 == 250) {
                publishClose(100L * level);
                healthy.next();
                closes.add("|269=5|55=ONE|270=" + level + ".00|");
            }
        }
        List<String> late = new ArrayList<>();
        do {
            late.add(stalled.next());
        } while (!late.get(late.size() - 1).matches("|.*270=3000.00.*"));
        assertThat(late).hasSizeLessThan(2_500);
        assertThat(String.join("", late)).containsSubsequence(closes).contains("|270=3000.00|");
    }

    @Test
    void aMutatedMessageGetsAValidAnswerAndHarmsNobody() throws Exception {
        start(null, Duration.ofSeconds(20));
        RawFixClient bystander = loggedOn("B");
        Random random = Seeds.random();
        String[][] samples = {
            {"V", SUBSCRIBE},
            {"x", "320=l|559=4|"},
            {"2", "7=1|16=0|"},
            {"1", "112=t|"},
            {"4", "36=2|"},
            {"A", "98=0|108=30|"}
        };
        for (int round = 0; round < 400; round++) {
            try (RawFixClient client = new RawFixClient(acceptor.address(), "M")) {
                assertThat(client.logOn("")).contains("|35=A|");
                String[] sample = samples[random.nextInt(samples.length)];
                String body = client.body(sample[0], sample[1]);
                boolean framed = random.nextBoolean();
                String original = framed ? body : RawFixClient.frame(body);
                StringBuilder bytes = new StringBuilder(original);
                int at = random.nextInt(bytes.length());
                switch (random.nextInt(3)) {
                    case 0 -> bytes.deleteCharAt(at);
                    case 1 -> bytes.insert(at, "|=-09".charAt(random.nextInt(5)));
                    default -> bytes.setCharAt(at, (char) (128 + random.nextInt(128)));
                }
                client.write(framed ? RawFixClient.frame(bytes.toString()) : bytes.toString());
                client.write(
                        RawFixClient.frame(client.body("5", "58=" + "x".repeat(490) + "|58=" + "x".repeat(400) + "|")));
                assertThat(client.rest()).as(bytes.toString()).containsPattern("\\|35=[35]\\|.*\\|58=");
            }
        }
        assertThat(bystander.ask("V", SUBSCRIBE)).contains("|270=101.00|");
    }

    private void start(@Nullable LogonPassword password, Duration logonTimeout) throws IOException {
        acceptor = new FixAcceptor(
                new FixSettings(
                        new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), password, 2, 2, 1024, logonTimeout),
                log::add);
        opened.add(acceptor);
        publish(10_100);
        acceptor.start();
    }

    private void publish(long level) {
        acceptor.publish(new FeedEvent.LevelChange(state("ONE", "", level, Status.LIVE)));
    }

    private void publishClose(long level) {
        acceptor.publish(new FeedEvent.ClosingLevel(
                state("ONE", "", level, Status.CLOSE), DAY, level, 2, Status.CLOSE, IndexLevel.NONE, false));
    }

    private static IndexState state(String id, String name, long level, Status status) {
        return new IndexState(id, id, name, "USD", 0, level, 2, status, 0, 10_050, 11_000, 9_000, level - 10_000);
    }

    private RawFixClient connect(String compId) throws IOException {
        return connectAt(compId, 1);
    }

    private RawFixClient connectAt(String compId, long sequence) throws IOException {
        RawFixClient client = new RawFixClient(acceptor.address(), compId);
        client.sequence = sequence;
        opened.add(client);
        return client;
    }

    private RawFixClient loggedOn(String compId) throws Exception {
        RawFixClient client = connect(compId);
        assertThat(client.logOn("")).contains("|35=A|49=LEVELWIRE|");
        return client;
    }
}
