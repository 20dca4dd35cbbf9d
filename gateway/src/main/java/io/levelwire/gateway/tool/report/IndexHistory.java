package io.levelwire.gateway.tool.report;

import static java.util.Objects.requireNonNullElse;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.gateway.load.HistoryCalculation;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** What a calculation has shown of one index. */
final class IndexHistory {
    final IndexDefinition definition;
    final CloseSeries closes = new CloseSeries();
    final DivisorChanges divisorChanges = new DivisorChanges();
    final AppliedChanges applied;
    final @Nullable LevelComparison comparison;

    @Nullable
    LatestWeights weights;

    /** The one that priced the latest close. */
    @Nullable
    BigDecimal divisor;

    /** The multiple of its underlying's return that it took on its latest day. */
    @Nullable
    BigDecimal exposure;

    @Nullable
    LocalDate endDate;

    /** The date of the first flagged close, and the inputs that it lacked. */
    @Nullable
    String firstFlagged;

    int flaggedCloses;
    int flags;

    IndexHistory(IndexDefinition definition, @Nullable LevelComparison comparison) {
        this.definition = definition;
        this.comparison = comparison;
        applied = new AppliedChanges(definition instanceof EquityDefinition equity
                && equity.dividends().returns() != EquityReturn.PRICE);
    }

    void onClose(IndexLevel index, IndexCloseDecoder close, HistoryCalculation calculation) {
        LocalDate date = LocalDate.ofEpochDay(close.date());
        if (close.status() == Status.ENDED) {
            endDate = date;
        } else if (close.status() == Status.CLOSE) {
            closes.add(date, index.level().doubleValue());
            divisor = Decimals.get(close.divisor());
            if (index.flags() != 0) {
                firstFlagged = flaggedCloses++ == 0 ? calculation.describeFlagged(close) : firstFlagged;
                flags |= index.flags();
            }
            if (comparison != null) {
                comparison.onClose(date, requireNonNullElse(Decimals.get(close.unrounded()), index.level()));
            }
        }
    }

    String id() {
        return definition.terms().id();
    }

    /** Returns its name on the day of its latest close, which may be empty. */
    String name() {
        return (closes.size() == 0 ? definition.terms() : definition.terms().on(closes.date(closes.last()))).name();
    }

    int decimals() {
        return definition.terms().precision().decimals();
    }

    String levelText(int position) {
        return FigureText.number(closes.level(position), decimals());
    }

    boolean departs() {
        return comparison != null && !comparison.departures().isEmpty();
    }
}
