package io.levelwire.gateway.tool.watch;

import io.levelwire.codecs.client.LevelView;
import io.levelwire.gateway.decode.NoticeText;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.Consumer;

/** A display for another program to read, whose notices go to the log. */
abstract class StreamDisplay extends LevelDisplay {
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
}
