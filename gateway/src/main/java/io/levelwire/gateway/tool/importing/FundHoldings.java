package io.levelwire.gateway.tool.importing;

import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.error.WarningSummary.Warning;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.DateOrder;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.RowIterator;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The securities in a fund's holdings file, as its issuer publishes it. */
final class FundHoldings {
    /** One security's row. An amount is null where the file gives none. */
    record Holding(
            FileLocation location,
            String symbol,
            String name,
            String currency,
            @Nullable BigDecimal shares,
            @Nullable BigDecimal weight) {}

    private static final Pattern NOTHING = Pattern.compile("(?i)\\p{Pd}*|#?n/?a|null");

    private final CsvTable table;
    private final HoldingsLayout layout;
    private final NavigableMap<LocalDate, List<Holding>> byDate = new TreeMap<>();
    private final List<Holding> undated = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final List<String> cash = new ArrayList<>();
    private final Set<String> funds = new HashSet<>();
    private final WarningSummary unnamed = new WarningSummary();
    private boolean isPastTable;
    private @Nullable Boolean isInPercent;

    private FundHoldings(CsvTable table) {
        this.table = table;
        layout = HoldingsLayout.of(table);
    }

    static boolean recognises(Path file, FileConventions conventions) {
        try (CsvTable table =
                CsvTable.openAt(file, conventions, HoldingsLayout::isHeader).orElse(null)) {
            return table != null;
        }
    }

    /** Reads a file. A date that is given replaces the file's own. */
    static FundHoldings read(
            Path file, @Nullable LocalDate given, FileConventions conventions, ProblemReport problems) {
        try (CsvTable table = CsvTable.openAt(file, conventions, HoldingsLayout::isHeader)
                .orElseThrow(() -> new BadInputException(
                        file,
                        "it has no header with a ticker, and shares or a weight",
                        "name those columns Ticker, and Shares or Weight"))) {
            FundHoldings holdings = new FundHoldings(table);
            DateOrder order = conventions.dateOrder();
            if (order == null && holdings.layout.isAmerican()) {
                order = DateOrder.MDY;
                table.presumeDateOrder(order);
            }
            HoldingsDate dates = new HoldingsDate(file, order);
            List<String> titles = table.titles();
            LocalDate date = given != null ? given : dates.stated(titles).orElse(null);
            holdings.readRows(date == null && holdings.layout.date().isPresent(), problems);
            if (!holdings.undated.isEmpty()) {
                holdings.byDate.put(date != null ? date : dates.implied(titles, holdings.notes), holdings.undated);
            }
            if (holdings.byDate.isEmpty()) {
                throw new BadInputException(
                        file,
                        "it has no holding with a ticker, other than cash and derivatives",
                        "check that it is an equity fund's");
            }
            return holdings;
        }
    }

    NavigableMap<LocalDate, List<Holding>> byDate() {
        return byDate;
    }

    /** Returns the ticker or else the name of each row that was left out as cash or a derivative. */
    List<String> cash() {
        return cash;
    }

    private void readRows(boolean isDatedByRow, ProblemReport problems) {
        table.skipRows(this::isOutsideTable);
        while (RowIterator.next(table, problems)) {
            problems.attempt(() -> readRow(isDatedByRow));
        }
        problems.stopOnErrors();
        unnamed.reportTo(problems);
        if (isPastTable) {
            problems.warning(
                    table.location().file() + ": only its first table is read; check that the others hold no shares");
        }
    }

    private boolean isOutsideTable(List<String> cells) {
        if (!isPastTable && layout.hasAmount(cells)) {
            return false;
        }
        // Bonds and reserves may follow under headers of their own.
        isPastTable |=
                cells.stream().filter(cell -> !cell.isEmpty()).count() > 2 && HoldingsLayout.namesAnAmount(cells);
        if (!isPastTable && !layout.isNote(cells)) {
            return false;
        }
        notes.add(String.join(" ", cells));
        return true;
    }

    private void readRow(boolean isDatedByRow) {
        String ticker = text(layout.symbol());
        String name = text(layout.name());
        if (CashRows.matches(ticker, name, text(layout.assetClass()), text(layout.sector()))) {
            cash.add(ticker.isEmpty() ? name : ticker);
            return;
        }
        if (ticker.isEmpty()) {
            unnamed.add(() -> new Warning(
                    table.location(),
                    name,
                    (name.isEmpty() ? "this row" : SafeText.quoted(name)) + " has no ticker, so it is left out",
                    "to include it, fill one in"));
            return;
        }
        if (!table.isEmpty(layout.fund())
                && funds.add(table.text(layout.fund()))
                && funds.size() > 1
                && layout.name().isPresent()) {
            throw table.problem(
                    "the holdings of another fund start here", "save each fund's rows in a file of their own");
        }
        String symbol = table.location().validate(() -> InputFields.symbol(ticker));
        BigDecimal shares = amount(layout.shares());
        Holding holding = new Holding(
                table.location(),
                symbol,
                name,
                text(layout.currency()).toUpperCase(Locale.ROOT),
                shares,
                shares == null ? weight() : weightBesideShares());
        (isDatedByRow ? byDate.computeIfAbsent(table.date(layout.date()), date -> new ArrayList<>()) : undated)
                .add(holding);
    }

    /** Among percentages, a weight of 0.5 without the sign could be 0.5% or 50%. */
    private @Nullable BigDecimal weight() {
        BigDecimal weight = amount(layout.weight());
        if (weight != null && weight.signum() != 0) {
            boolean hasSign = table.hasPercentSign(layout.weight());
            if (isInPercent != null && isInPercent != hasSign) {
                throw table.problem("some weights have a percent sign and some have none", "write them all alike");
            }
            isInPercent = hasSign;
        }
        return weight;
    }

    /** Beside shares a weight only shows whether the list is whole, so a bad one is no error. */
    private @Nullable BigDecimal weightBesideShares() {
        try {
            return amount(layout.weight());
        } catch (BadInputException e) {
            return null;
        }
    }

    /** A weight that is too small to print, as in {@code <0.01%}, is zero. */
    private @Nullable BigDecimal amount(Column column) {
        String text = text(column);
        return text.isEmpty() ? null : text.startsWith("<") ? BigDecimal.ZERO : table.decimal(column);
    }

    private String text(Column column) {
        String text = table.text(column);
        // NA is a bank's ticker.
        return NOTHING.matcher(text).matches() && !(column.equals(layout.symbol()) && text.equalsIgnoreCase("NA"))
                ? ""
                : text;
    }
}
