package io.levelwire.gateway.table;

import io.levelwire.gateway.fault.BadInputException;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Which of several forms a file's values allow, gathered in one extra pass when first needed.
 *
 * <p>A set of forms is a bit mask. A column's own values count first; the other columns speak only if those are silent.
 */
final class Evidence {
    /** Every form fits. */
    static final int SILENT = -1;

    private final Supplier<Rows> source;
    private final Witness witness;
    private final int[] byColumn;
    private boolean gathered;
    private int overall = SILENT;

    /** Says which forms one value allows. */
    interface Witness {
        int allows(String cell);
    }

    Evidence(Supplier<Rows> source, int width, Witness witness) {
        this.source = source;
        this.witness = witness;
        byColumn = new int[width];
        Arrays.fill(byColumn, SILENT);
    }

    /** Returns those of a value's possible forms that the file allows: none, if it contradicts itself. */
    int narrow(int column, int forms) {
        if (!gathered) {
            gathered = true;
            gather();
        }
        int own = forms & byColumn[column];
        return own == forms ? forms & overall : own;
    }

    private void gather() {
        try (Rows rows = source.get()) {
            rows.next();
            for (Row row = rows.next(); row != null; row = rows.next()) {
                for (int i = 0; i < byColumn.length; i++) {
                    int allowed = row.cell(i).isEmpty() ? SILENT : witness.allows(row.cell(i));
                    byColumn[i] &= allowed;
                    overall &= allowed;
                }
            }
        } catch (BadInputException ignored) {
            // The cursor reports this fault when it gets there, after the problems of the rows before it.
        }
    }
}
