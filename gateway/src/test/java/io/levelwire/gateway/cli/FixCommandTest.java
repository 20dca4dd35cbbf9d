package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.SlowTest;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import quickfix.ApplicationAdapter;
import quickfix.DefaultMessageFactory;
import quickfix.FieldNotFound;
import quickfix.Group;
import quickfix.MemoryStoreFactory;
import quickfix.Message;
import quickfix.Session;
import quickfix.SessionID;
import quickfix.SessionSettings;
import quickfix.SocketInitiator;
import quickfix.field.MDEntryPx;
import quickfix.field.MDEntryType;
import quickfix.field.MDReqID;
import quickfix.field.MarketDepth;
import quickfix.field.NoMDEntries;
import quickfix.field.SubscriptionRequestType;
import quickfix.field.Symbol;
import quickfix.field.Text;
import quickfix.fix44.MarketDataRequest;

/** QuickFIX/J, with its dictionary's validation on, against the command and an appliance. */
@SlowTest
class FixCommandTest {
    private static final SessionID SESSION = new SessionID("FIX.4.4", "DESK", "LEVELWIRE");

    @TempDir
    Path scratch;

    @Test
    void aClientSeesTheJournalsLevelsAcrossRestartsOfEverySide() throws Exception {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        SubscribingClient client = new SubscribingClient();
        try (Child run = fixture.run().awaitErr("Ready");
                Child fix = fixture.child("fix", "--port", 0).awaitErr("Ready")) {
            Matcher address = Pattern.compile("127.0.0.1:([0-9]+)").matcher(fix.err());
            assertThat(address.find()).isTrue();
            fixture.trade(101);
            SocketInitiator initiator = new SocketInitiator(
                    client, new MemoryStoreFactory(), settings(address.group(1)), new DefaultMessageFactory());
            initiator.start();
            try {
                fix.awaitUntil(() -> client.entries.contains("3 101.00 live"));
                fixture.command(
                                "feed",
                                fixture.ticks("2025-06-03T12:00:00Z,A,102", "2025-06-03T12:00:00Z,A,103"),
                                "--speed",
                                "max")
                        .lines();
                fix.awaitUntil(() -> client.entries.contains("3 103.00 live"));
                Session.lookupSession(SESSION).disconnect("test", false);
                fixture.trade(104);
                fix.awaitUntil(() -> client.logons.get() == 2 && client.entries.contains("3 104.00 live"));

                run.stop();
                fix.awaitUntil(() -> client.entries.contains("3 104.00 no-signal"));
                try (Child again = fixture.run().awaitErr("Ready")) {
                    fixture.trade(105);
                    fix.awaitUntil(() -> client.entries.contains("3 105.00 live"));
                    assertThat(client.logons).hasValue(2);

                    assertThat(fix.stop().code()).isZero();
                    try (Child next =
                            fixture.child("fix", "--port", address.group(1)).awaitErr("Ready")) {
                        fixture.trade(106);
                        next.awaitUntil(() -> client.entries.contains("3 106.00 live"));
                    }
                    again.stop();
                }
            } finally {
                initiator.stop(true);
            }
        }
        List<String> seen = client.entries.stream()
                .filter(entry -> entry.endsWith(" live"))
                .map(entry -> entry.split(" ", -1)[1])
                .distinct()
                .toList();
        assertThat(seen).endsWith("101.00", "102.00", "103.00", "104.00", "105.00", "106.00");
        assertThat(Outcome.of("dump", fixture.journal(), "--kind", "levels").out())
                .containsSubsequence(seen);
        assertThat(client.rejects).isEmpty();
    }

    private static SessionSettings settings(String port) {
        SessionSettings settings = new SessionSettings();
        Map.of(
                        "ConnectionType",
                        "initiator",
                        "SocketConnectHost",
                        "127.0.0.1",
                        "SocketConnectPort",
                        port,
                        "HeartBtInt",
                        "30",
                        "ReconnectInterval",
                        "1",
                        "NonStopSession",
                        "Y",
                        "UseDataDictionary",
                        "Y",
                        "DataDictionary",
                        "FIX44.xml")
                .forEach((key, value) -> settings.setString(SESSION, key, value));
        return settings;
    }

    private static final class SubscribingClient extends ApplicationAdapter {
        final List<String> entries = new CopyOnWriteArrayList<>();
        final List<String> rejects = new CopyOnWriteArrayList<>();
        final AtomicInteger logons = new AtomicInteger();

        @Override
        public void onLogon(SessionID session) {
            MarketDataRequest request = new MarketDataRequest(
                    new MDReqID("r" + logons.incrementAndGet()), new SubscriptionRequestType('1'), new MarketDepth(0));
            Group type = new MarketDataRequest.NoMDEntryTypes();
            type.setChar(MDEntryType.FIELD, MDEntryType.INDEX_VALUE);
            request.addGroup(type);
            Group index = new MarketDataRequest.NoRelatedSym();
            index.setString(Symbol.FIELD, "ONE");
            request.addGroup(index);
            Session.lookupSession(session).send(request);
        }

        @Override
        public void toAdmin(Message message, SessionID session) {
            if (message.toString().contains("\00135=3\001")) {
                rejects.add(message.toString());
            }
        }

        @Override
        public void fromApp(Message message, SessionID session) throws FieldNotFound {
            for (Group entry : message.getGroups(NoMDEntries.FIELD)) {
                entries.add(entry.getString(MDEntryType.FIELD) + " "
                        + entry.getOptionalString(MDEntryPx.FIELD).orElse("") + " " + entry.getString(Text.FIELD));
            }
        }
    }
}
