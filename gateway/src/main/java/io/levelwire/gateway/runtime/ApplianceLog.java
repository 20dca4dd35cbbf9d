package io.levelwire.gateway.runtime;

import io.levelwire.gateway.decode.NoticeText;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** An appliance's log, and the time of the latest alarm of each name. It outlasts a restart within the process. */
public final class ApplianceLog implements Consumer<String> {
    private final Consumer<String> lines;
    private final Map<String, Long> alarmTimesMs = new ConcurrentHashMap<>();

    public ApplianceLog(Consumer<String> lines) {
        this.lines = lines;
    }

    @Override
    public void accept(String line) {
        lines.accept(line);
    }

    /** Logs an alarm, which then shows in {@code /metrics} too. */
    public void raise(ApplianceAlarm alarm, String text) {
        noteAlarm(alarm);
        accept("alarm " + NoticeText.word(alarm) + ": " + text);
    }

    /** Notes the time of an alarm of the engine or the appliance, without logging it. */
    void noteAlarm(Enum<?> alarm) {
        alarmTimesMs.put(NoticeText.word(alarm), System.currentTimeMillis());
    }

    Map<String, Long> alarmTimesMs() {
        return alarmTimesMs;
    }
}
