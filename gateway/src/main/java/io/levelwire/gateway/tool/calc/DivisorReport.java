package io.levelwire.gateway.tool.calc;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.DivisorChangeDecoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.gateway.file.csv.CsvOutput;
import java.io.Writer;
import java.time.LocalDate;
import java.util.Locale;

/** Writes each cause of each change of divisor as a row of CSV. */
public final class DivisorReport implements LevelListener {
    private final CsvOutput csv;

    public DivisorReport(Writer out) {
        csv = new CsvOutput(
                out,
                "date",
                "index",
                "cause",
                "symbol",
                "value_change",
                "value_before",
                "value_after",
                "divisor_before",
                "divisor_after");
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {}

    @Override
    public void onDivisorChange(IndexLevel index, DivisorChangeDecoder change) {
        for (DivisorChangeDecoder.CausesDecoder cause : change.causes()) {
            csv.plain(LocalDate.ofEpochDay(change.date()).toString()).text(index.id());
            csv.plain(
                            cause.kind() == ActionType.NULL_VAL
                                    ? "composition"
                                    : cause.kind().name().toLowerCase(Locale.ROOT))
                    .text(cause.symbol());
            csv.number(DecimalText.of(cause.valueChange()))
                    .number(DecimalText.of(change.valueBefore()))
                    .number(DecimalText.of(change.valueAfter()));
            csv.number(DecimalText.of(change.divisorBefore()))
                    .number(DecimalText.of(change.divisorAfter()))
                    .endRow();
        }
    }
}
