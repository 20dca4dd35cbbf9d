package io.levelwire.gateway.runtime;

import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.journal.DiskSpace;
import io.levelwire.gateway.journal.JournalWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;

/** Does the blocking work off the core thread: logs alarms, monitors the disk and the feed, and starts snapshots. */
final class Supervisor implements AutoCloseable {
    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);
    private static final long ALARM_REPEAT_NS = TimeUnit.MINUTES.toNanos(1);
    private static final int LINES_PER_SECOND = 20;

    private final AlarmRing alarms;
    private final ApplianceCounters counters;
    private final JournalWriter journal;
    private final SnapshotScheduler snapshots;
    private final Consumer<String> log;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final Map<String, Long> raisedNs = new HashMap<>();
    private long logWindowStartNs = System.nanoTime();
    private int lines;
    private long dropped;
    private long marketMessages;
    private long lastMarketDataNs = System.nanoTime();

    Supervisor(Startup startup, Profile profile, AlarmRing alarms, ApplianceCounters counters, JournalWriter journal) {
        this.alarms = alarms;
        this.counters = counters;
        this.journal = journal;
        snapshots = new SnapshotScheduler(startup, profile.journal());
        log = startup.log();
    }

    /** Runs each check once. Throws when the appliance must stop. */
    void poll(Runnable onSnapshot) {
        long nowNs = System.nanoTime();
        if (nowNs - logWindowStartNs >= SECOND_NS) {
            if (lines > LINES_PER_SECOND) {
                log.accept("and " + (lines - LINES_PER_SECOND) + " more such lines; the journal has them all");
            }
            logWindowStartNs = nowNs;
            lines = 0;
        }
        alarms.read(this::onNotice);
        checkDisk(nowNs);
        checkStreams(nowNs);
        snapshots.poll(counters.inputs(), onSnapshot);
    }

    @Override
    public void close() {
        alarms.read(this::onNotice);
        snapshots.close();
    }

    private void checkDisk(long nowNs) {
        if (journal.space() != DiskSpace.AMPLE) {
            raise("disk-low", "the journal's disk has " + (journal.freeBytes() >> 20) + " MiB left", nowNs);
        }
        if (journal.space() == DiskSpace.EXHAUSTED) {
            throw new EnvironmentException(
                    "the journal's disk is down to its reserve, so the appliance has stopped cleanly",
                    "free some space, as with `levelwire archive`, and start it again");
        }
    }

    private void checkStreams(long nowNs) {
        if (counters.dropped.get() > dropped) {
            dropped = counters.dropped.get();
            raise("outputs-dropped", dropped + " outputs so far could not be published", nowNs);
        }
        long messages = counters.marketMessages.get();
        if (messages > marketMessages) {
            marketMessages = messages;
            lastMarketDataNs = nowNs;
            if (raisedNs.remove("feed-silent") != null) {
                log.accept("The feed is back.");
            }
        } else if (messages > 0 && nowNs - lastMarketDataNs > ALARM_REPEAT_NS && !raisedNs.containsKey("feed-silent")) {
            raise("feed-silent", "no market data has come for a minute", nowNs);
        }
    }

    private void raise(String alarm, String text, long nowNs) {
        Long lastNs = raisedNs.get(alarm);
        if (lastNs == null || nowNs - lastNs >= ALARM_REPEAT_NS) {
            raisedNs.put(alarm, nowNs);
            log.accept("alarm " + alarm + ": " + text);
        }
    }

    private void onNotice(DirectBuffer buffer, int offset, int length) {
        switch (header.wrap(buffer, offset).templateId()) {
            case RefusalDecoder.TEMPLATE_ID ->
                logRateLimited(NoticeText.of(new RefusalDecoder().wrapAndApplyHeader(buffer, offset, header)));
            case AlarmDecoder.TEMPLATE_ID ->
                logRateLimited(NoticeText.of(new AlarmDecoder().wrapAndApplyHeader(buffer, offset, header)));
            default -> onCommand(new OperatorCommandDecoder().wrapAndApplyHeader(buffer, offset, header));
        }
    }

    private void onCommand(OperatorCommandDecoder command) {
        if (command.kind() == CommandKind.SNAPSHOT && command.dryRun() != Bool.TRUE) {
            snapshots.request();
        }
        if (command.kind() != CommandKind.STATUS) {
            logRateLimited(NoticeText.of(command));
        }
    }

    private void logRateLimited(String line) {
        if (++lines <= LINES_PER_SECOND) {
            log.accept(line);
        }
    }
}
