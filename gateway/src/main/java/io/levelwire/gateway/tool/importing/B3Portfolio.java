package io.levelwire.gateway.tool.importing;

import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** B3's daily portfolio file: the quantities and the divisor that price one day of an index. */
record B3Portfolio(Path file, String code, LocalDate date, Map<String, BigDecimal> quantities, BigDecimal divisor) {
    private static final Pattern TITLE = Pattern.compile("(?i)[\"\\s]*([A-Z0-9]{2,12}) - Carteira do Dia +([0-9/]+).*");
    private static final DateTimeFormatter DATE =
            DateTimeFormatter.ofPattern("dd/MM/[uuuu][uu]", Locale.ROOT).withResolverStyle(ResolverStyle.STRICT);
    private static final String CODE = "código";
    private static final String QUANTITY = "qtde. teórica";
    static final String REMEDY = "download the file again, and leave it unedited";

    static boolean recognises(Path file) throws IOException {
        return FirstLines.of(file).stream().anyMatch(TITLE.asMatchPredicate());
    }

    static B3Portfolio read(Path file) throws IOException {
        Matcher title = FirstLines.of(file).stream()
                .map(TITLE::matcher)
                .filter(Matcher::matches)
                .findFirst()
                .orElseThrow(() -> new BadInputException(file, "the title names no index and day", REMEDY));
        Map<String, BigDecimal> quantities = new TreeMap<>();
        BigDecimal total = null;
        BigDecimal divisor = null;
        try (CsvTable table = CsvTable.open(file, new FileConventions(null, ',', null, null), CODE, QUANTITY)) {
            while (table.next()) {
                // In the file by sector, the footer's labels are in the sector column.
                String label = table.requiredText(table.column(
                        table.isEmpty(table.column(CODE)) ? table.header().get(0) : CODE));
                BigDecimal number = table.decimal(table.column(QUANTITY));
                String symbol = label.toUpperCase(Locale.ROOT);
                if (number.signum() <= 0) {
                    throw table.problem("the figure of " + SafeText.quoted(label) + " is not above zero", REMEDY);
                } else if (symbol.startsWith("QUANTIDADE")) {
                    total = number;
                } else if (symbol.equals("REDUTOR")) {
                    divisor = number;
                } else if (quantities.put(table.location().validate(() -> InputFields.symbol(label)), number) != null) {
                    throw table.problem(SafeText.quoted(label) + " is given twice", REMEDY);
                }
            }
        }
        if (total == null || divisor == null) {
            throw new BadInputException(file, "the file ends without its total and its divisor (Redutor)", REMEDY);
        }
        BigDecimal sum = quantities.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        if (sum.compareTo(total) != 0) {
            throw new BadInputException(
                    file,
                    "the quantities sum to " + sum.toPlainString() + ", not to the stated " + total.toPlainString(),
                    REMEDY);
        }
        return new B3Portfolio(
                file, title.group(1).toUpperCase(Locale.ROOT), date(title.group(2), file), quantities, divisor);
    }

    private static LocalDate date(String text, Path file) {
        try {
            return LocalDate.parse(text, DATE);
        } catch (DateTimeParseException e) {
            throw new BadInputException(
                    new FileLocation(file, 1), SafeText.quoted(text) + " is not a day/month/year", REMEDY);
        }
    }
}
