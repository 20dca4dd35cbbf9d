package io.levelwire.gateway.tool.watch;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.tool.calc.LevelReport;
import java.io.PrintWriter;
import java.util.function.Consumer;

/** Every level as a row of CSV, in the columns of {@code calc --intraday}. What is not a level goes to the log. */
public final class CsvDisplay implements LevelDisplay {
    private final PrintWriter out;
    private final LevelReport rows;
    private final IndexSelection selection;
    private final boolean withCloses;
    private final Consumer<String> log;
    private boolean wasHeard = true;

    public CsvDisplay(PrintWriter out, IndexSelection selection, boolean withCloses, Consumer<String> log) {
        this.out = out;
        this.selection = selection;
        this.withCloses = withCloses;
        this.log = log;
        rows = new LevelReport(out);
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {
        if (selection.has(index)) {
            rows.write(index);
        }
    }

    @Override
    public void onClose(IndexLevel index, IndexCloseDecoder close) {
        if (selection.has(index) && (withCloses || close.status() == Status.ENDED)) {
            rows.write(index);
        }
    }

    @Override
    public void onCorrection(IndexLevel index, IndexCloseDecoder correction) {
        if (selection.has(index)) {
            log.accept(NoticeText.ofCorrection(index.id(), correction));
        }
    }

    @Override
    public void onRefusal(RefusalDecoder refusal) {
        log.accept(NoticeText.of(refusal));
    }

    @Override
    public void onGap(long firstSequence, long lastSequence) {
        log.accept(NoticeText.ofGap(firstSequence, lastSequence));
    }

    @Override
    public void onAlarm(AlarmDecoder alarm) {
        log.accept(NoticeText.of(alarm));
    }

    @Override
    public void update(LevelView view, boolean heard, long nowNs) {
        if (heard != wasHeard) {
            log.accept(heard ? "The appliance is heard again." : NoticeText.NO_SIGNAL);
        }
        wasHeard = heard;
        out.flush();
    }
}
