package io.levelwire.gateway.tool.watch;

import io.levelwire.codecs.client.LevelView;
import io.levelwire.gateway.decode.JsonWriter;
import io.levelwire.gateway.decode.NoticeText;
import java.io.PrintWriter;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** A display for another program to read, whose notices go to the log. */
abstract class StreamDisplay extends LevelDisplay {
    static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSSX", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private final Consumer<String> log;
    private boolean wasHeard = true;

    StreamDisplay(PrintWriter out, List<String> ids, Consumer<String> log) {
        super(out, ids);
        this.log = log;
    }

    @Override
    final void onNotice(String text) {
        log.accept(text);
    }

    @Override
    public final void update(LevelView view, boolean heard, long nowNs) {
        // The heartbeats wait behind a gap with everything else.
        if (heard != wasHeard) {
            log.accept(
                    heard
                            ? "The appliance is heard again."
                            : view.isBehind() ? NoticeText.RECOVERING : NoticeText.NO_SIGNAL);
        }
        wasHeard = heard;
        out.flush();
    }

    /** A line of JSON is flushed by itself, so that a kill leaves none half written. */
    final void print(Map<String, Object> line) {
        out.println(JsonWriter.of(line));
        out.flush();
    }
}
