package io.levelwire.gateway.runtime;

import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.sequencer.RetentionRule;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;

/** Does the blocking work off the core thread: logs alarms, monitors the machine and the feed, and starts snapshots and archiving. */
final class Supervisor implements AutoCloseable {
    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);
    private static final long ALARM_REPEAT_NS = TimeUnit.MINUTES.toNanos(1);
    private static final int LINES_PER_SECOND = 20;

    private final AlarmRing alarms;
    private final ApplianceCounters counters;
    private final HostMonitor host;
    private final SnapshotScheduler snapshots;
    private final ArchiveScheduler archives;
    private final ApplianceLog log;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final Map<ApplianceAlarm, Long> raisedNs = new EnumMap<>(ApplianceAlarm.class);
    private long logWindowStartNs = System.nanoTime();
    private int lines;
    private long dropped;
    private long marketMessages;
    private long lastMarketDataNs = System.nanoTime();

    Supervisor(
            Startup startup,
            Profile profile,
            RetentionRule retention,
            AlarmRing alarms,
            ApplianceCounters counters,
            HostMonitor host) {
        this.alarms = alarms;
        this.counters = counters;
        this.host = host;
        snapshots = new SnapshotScheduler(startup, profile.journal());
        log = startup.log();
        archives = new ArchiveScheduler(startup.journal(), retention, log);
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
        host.poll(nowNs, (alarm, text) -> raise(alarm, text, nowNs));
        checkStreams(nowNs);
        archives.poll(nowNs);
        snapshots.poll(counters.inputs(), onSnapshot);
    }

    @Override
    public void close() {
        alarms.read(this::onNotice);
        snapshots.close();
        archives.close();
    }

    private void checkStreams(long nowNs) {
        if (counters.dropped.get() > dropped) {
            dropped = counters.dropped.get();
            raise(ApplianceAlarm.OUTPUTS_DROPPED, dropped + " outputs so far could not be published", nowNs);
        }
        long messages = counters.marketMessages.get();
        if (messages > marketMessages) {
            marketMessages = messages;
            lastMarketDataNs = nowNs;
            if (raisedNs.remove(ApplianceAlarm.FEED_SILENT) != null) {
                log.accept("The feed is back.");
            }
        } else if (messages > 0
                && nowNs - lastMarketDataNs > ALARM_REPEAT_NS
                && !raisedNs.containsKey(ApplianceAlarm.FEED_SILENT)) {
            raise(ApplianceAlarm.FEED_SILENT, "no market data has come for a minute", nowNs);
        }
    }

    private void raise(ApplianceAlarm alarm, String text, long nowNs) {
        Long lastNs = raisedNs.get(alarm);
        if (lastNs == null || nowNs - lastNs >= ALARM_REPEAT_NS) {
            raisedNs.put(alarm, nowNs);
            log.raise(alarm, text);
        }
    }

    private void onNotice(DirectBuffer buffer, int offset, int length) {
        switch (header.wrap(buffer, offset).templateId()) {
            case RefusalDecoder.TEMPLATE_ID ->
                logRateLimited(NoticeText.of(new RefusalDecoder().wrapAndApplyHeader(buffer, offset, header)));
            case AlarmDecoder.TEMPLATE_ID -> onAlarm(new AlarmDecoder().wrapAndApplyHeader(buffer, offset, header));
            default -> onCommand(new OperatorCommandDecoder().wrapAndApplyHeader(buffer, offset, header));
        }
    }

    private void onAlarm(AlarmDecoder alarm) {
        log.noteAlarm(alarm.kind());
        logRateLimited(NoticeText.of(alarm));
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
