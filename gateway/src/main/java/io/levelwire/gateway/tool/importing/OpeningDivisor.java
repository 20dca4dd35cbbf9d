package io.levelwire.gateway.tool.importing;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.sbe.ConstituentsDecoder;
import io.levelwire.codecs.sbe.Side;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.load.HistoryCalculation;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Calculates from the folder's history the divisor with which an index opens after a given close. */
final class OpeningDivisor implements LevelListener {
    private final String id;
    private final LocalDate closeDate;
    private boolean isAfterClose;
    private @Nullable BigDecimal divisor;

    private OpeningDivisor(String id, LocalDate closeDate) {
        this.id = id;
        this.closeDate = closeDate;
    }

    /** Returns nothing if the history ends before that close, or if part of it is refused. */
    static Optional<BigDecimal> of(IndexFolder folder, EquityDefinition index, LocalDate closeDate) {
        OpeningDivisor listener = new OpeningDivisor(index.terms().id(), closeDate);
        ProblemReport problems = new ProblemReport(line -> {});
        try (Timeline timeline = folder.timeline(false, problems)) {
            if (problems.errors() == 0
                    && timeline.lastDate()
                            .filter(last -> !last.isBefore(closeDate))
                            .isPresent()) {
                new HistoryCalculation(folder, timeline, problems, listener).run(null, () -> listener.divisor == null);
            }
        }
        return Optional.ofNullable(listener.divisor);
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {}

    @Override
    public void onConstituents(IndexLevel index, ConstituentsDecoder basket) {
        if (!index.id().equals(id)) {
            return;
        }
        if (basket.side() == Side.CLOSING) {
            isAfterClose = basket.date() == closeDate.toEpochDay();
        } else if (isAfterClose) {
            divisor = Decimals.get(basket.divisor());
        }
    }
}
