package io.levelwire.gateway.tool.watch;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.gateway.tool.calc.LevelReport;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.Consumer;

/** Every level as a row of CSV, in the columns of {@code calc --intraday}. What is not a level goes to the log. */
public final class CsvDisplay extends StreamDisplay {

    private final LevelReport rows;

    private final boolean withCloses;

    public CsvDisplay(PrintWriter out, List<String> ids, boolean withCloses, Consumer<String> log) {
        super(out, ids, log);
        this.withCloses = withCloses;

        rows = new LevelReport(out);
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {
        if (isSelected(index)) {
            rows.write(index);
        }
    }

    @Override
    public void onClose(IndexLevel index, IndexCloseDecoder close) {
        if (isSelected(index) && (withCloses || close.status() == Status.ENDED)) {
            rows.write(index);
        }
    }
}
