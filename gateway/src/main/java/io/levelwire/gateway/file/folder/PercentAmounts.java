package io.levelwire.gateway.file.folder;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.error.WarningSummary.Warning;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvTable;

/** Warns of an action's money or share count that has a percent sign. A yield of 2.5% would be paid as 0.025 a share. */
final class PercentAmounts {
    private final WarningSummary warnings = new WarningSummary();

    /** Looks at the row that an action was just read from, and returns the action. */
    CorporateAction check(CsvTable table, CorporateAction action) {
        if (action.type() != ActionType.FREE_FLOAT) {
            check(
                    table,
                    table.column("amount"),
                    action.symbol(),
                    action.type() == ActionType.SHARES ? "the new number of shares" : "the cash for each share");
        }
        check(table, table.column("price"), action.symbol(), "the price of one share");
        return action;
    }

    void reportTo(ProblemReport problems) {
        warnings.reportTo(problems);
    }

    private void check(CsvTable table, Column column, String symbol, String meaning) {
        if (table.hasPercentSign(column)) {
            warnings.add(() -> new Warning(
                    table.location(),
                    symbol,
                    "the " + column.name() + " " + SafeText.quoted(table.text(column)) + " of " + symbol
                            + " is read as " + table.decimal(column).toPlainString()
                            + ", not as a percentage of anything",
                    "write " + meaning));
        }
    }
}
