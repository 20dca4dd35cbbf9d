package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/**
 * Which of several formats a file's values allow, gathered in one extra pass when first needed.
 *
 * <p>A set of formats is a bit mask. A column's own values count first; the other columns count only if those exclude
 * no format.
 */
final class FormatEvidence {
    /** The mask that allows every format. */
    static final int SILENT = -1;

    private final Supplier<RowReader> source;

    /** Gives the formats that one value allows. */
    private final ToIntFunction<String> formatsOf;

    private final int[] byColumn;
    private boolean gathered;
    private int overall = SILENT;

    FormatEvidence(Supplier<RowReader> source, int width, ToIntFunction<String> formatsOf) {
        this.source = source;
        this.formatsOf = formatsOf;
        byColumn = new int[width];
        Arrays.fill(byColumn, SILENT);
    }

    /** Returns those of a value's possible formats that the file allows: none, if the file is inconsistent. */
    int narrow(int column, int forms) {
        if (!gathered) {
            gathered = true;
            gather();
        }
        int own = forms & byColumn[column];
        return own == forms ? forms & overall : own;
    }

    private void gather() {
        try (RowReader rows = source.get()) {
            rows.next();
            rows.keepOnlyText();
            for (Row row = rows.next(); row != null; row = rows.next()) {
                for (int i = 0; i < byColumn.length; i++) {
                    int allowed = row.cell(i).isEmpty() ? SILENT : formatsOf.applyAsInt(row.cell(i));
                    byColumn[i] &= allowed;
                    overall &= allowed;
                }
            }
        } catch (BadInputException ignored) {
            // The table reports this error when it reaches the row, after the errors of the rows before it.
        }
    }
}
