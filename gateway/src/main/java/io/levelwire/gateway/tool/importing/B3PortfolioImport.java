package io.levelwire.gateway.tool.importing;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.Located;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.TextFile;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.file.folder.ActionDeduplicator;
import io.levelwire.gateway.file.folder.CompositionFiles;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.NewFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Turns a {@link B3Portfolio} into an index, or into the next composition of one. */
final class B3PortfolioImport {
    private B3PortfolioImport() {}

    /** Stages the portfolio, and returns a summary that compares the index's divisor with B3's. */
    static String stage(B3Portfolio portfolio, StagedFolder staging) throws IOException {
        if (find(staging.folder(), portfolio).isEmpty()) {
            Path file = staging.resolve(IndicesFile.FILE);
            staging.write(IndicesFile.FILE, (Files.exists(file) ? TextFile.read(file) + "\n" : "") + table(portfolio));
        }
        IndexFolder folder = staging.folder();
        EquityDefinition index = find(folder, portfolio).orElseThrow();
        LocalDate base = index.terms().baseDate();
        TradingCalendar calendar = folder.definitions().calendarOf(index);
        if (portfolio.date().isBefore(base)) {
            throw new BadInputException(
                    portfolio.file(),
                    "the portfolio is from before " + portfolio.code() + "'s base date, " + base,
                    "import the earliest file first, into a new folder");
        }
        if (!calendar.isBusinessDay(portfolio.date())) {
            throw new BadInputException(
                    new FileLocation(portfolio.file(), 1),
                    portfolio.date() + " is no business day",
                    "check the file's date and the calendar");
        }
        BigDecimal divisor = index.divisor();
        if (portfolio.date().equals(base) && divisor != null && divisor.compareTo(portfolio.divisor()) != 0) {
            throw new BadInputException(
                    portfolio.file(),
                    "its divisor is " + portfolio.divisor().toPlainString() + ", but " + portfolio.code()
                            + " starts on that day with " + divisor.toPlainString(),
                    "correct divisor in " + IndicesFile.FILE + ", or import into a new folder");
        }
        // The portfolio prices its own day, so it is in force from the previous close.
        LocalDate prior = calendar.shift(portfolio.date(), -1);
        Composition composition = new Composition(
                index.basket(), prior, prior, false, constituents(portfolio, index.basket(), prior, folder));
        ProblemReport problems = staging.problems(false);
        List<NewFile> files = new ArrayList<>();
        problems.attempt(() -> files.addAll(CompositionFiles.of(folder, composition, List.of())));
        problems.stopOnErrors();
        for (NewFile file : files) {
            staging.write(String.valueOf(file.path().getFileName()), file.text());
        }
        String summary = portfolio.code() + " on " + portfolio.date() + ": "
                + portfolio.quantities().size() + " constituents. ";
        return summary
                + (portfolio.date().equals(base)
                        ? "This is its base date; B3's divisor is "
                                + portfolio.divisor().toPlainString() + "."
                        : comparison(portfolio, index, prior, staging));
    }

    /** Returns a warning for each portfolio that was imported before one of these actions but already includes it. */
    static List<String> overtakenBy(List<CorporateAction> actions, IndexFolder folder) {
        List<String> warnings = new ArrayList<>();
        // An import makes an index with a divisor, and names each composition's file by its date.
        for (EquityDefinition index :
                folder.definitions().of(EquityDefinition.class).toList()) {
            for (Located<Composition> located : folder.all(Composition.class).toList()) {
                Composition held = located.value();
                String file = String.valueOf(located.location().file().getFileName());
                if (index.divisor() != null
                        && held.basket().equals(index.basket())
                        && file.startsWith("compositions-" + held.date())) {
                    LocalDate day = folder.definitions().calendarOf(index).shift(held.date(), 1);
                    if (actions.stream().anyMatch(action -> multipliesShares(action, held, day))) {
                        warnings.add(
                                "warning: B3's portfolio of " + index.terms().id() + " for " + day
                                        + " already includes that day's split or stock dividend;"
                                        + " if you imported it, import it again, or the action counts twice");
                    }
                }
            }
        }
        return warnings;
    }

    private static boolean multipliesShares(CorporateAction action, Composition held, LocalDate day) {
        return (action.type() == ActionType.SPLIT || action.type() == ActionType.STOCK_DIVIDEND)
                && action.appliesTo(held.basket())
                && action.exDate().isAfter(held.date())
                && !action.exDate().isAfter(day)
                && held.constituents().stream()
                        .anyMatch(constituent -> constituent.symbol().equals(action.symbol()));
    }

    private static String table(B3Portfolio portfolio) {
        return String.format(
                Locale.ROOT,
                """
            # From B3's portfolio of %2$s.
            [[index]]
            id = "%1$s"
            type = "equity"
            base_date = %2$s
            divisor = %3$s
            currency = "BRL"
            calendar = "B3"
            timezone = "America/Sao_Paulo"
            open = 10:00:00
            close = 17:00:00
            return = "net"
            decimals = 2
            rounding = "down"
            """,
                portfolio.code(),
                portfolio.date(),
                portfolio.divisor().toPlainString());
    }

    private static Optional<EquityDefinition> find(IndexFolder folder, B3Portfolio portfolio) {
        return folder.definitions()
                .of(EquityDefinition.class)
                .filter(index -> index.terms().id().equalsIgnoreCase(portfolio.code()))
                .findFirst();
    }

    /** B3's quantities include that day's splits and bonuses. Takes them out, since the engine will apply them. */
    private static List<Composition.Constituent> constituents(
            B3Portfolio portfolio, String basket, LocalDate prior, IndexFolder folder) {
        Map<String, BigDecimal> shares = new TreeMap<>(portfolio.quantities());
        folder.values(CorporateAction.class)
                .filter(action ->
                        action.exDate().isAfter(prior) && !action.exDate().isAfter(portfolio.date()))
                .filter(action -> action.appliesTo(basket))
                .filter(new ActionDeduplicator())
                .forEach(action -> shares.computeIfPresent(
                        action.symbol(), (symbol, count) -> DecimalMath.over(count, action.sharesPerShare())));
        return shares.entrySet().stream()
                .map(constituent -> new Composition.Constituent(
                        constituent.getKey(),
                        DecimalMath.round(constituent.getValue(), 6),
                        BigDecimal.ONE,
                        BigDecimal.ONE))
                .toList();
    }

    private static String comparison(
            B3Portfolio portfolio, EquityDefinition index, LocalDate prior, StagedFolder staging) {
        String b3Divisor = "B3's divisor is " + portfolio.divisor().toPlainString();
        Optional<BigDecimal> known = OpeningDivisor.of(staging.folder(), index, prior);
        if (known.isEmpty()) {
            return b3Divisor + ". Ours needs the constituents' closes up to " + prior
                    + ": import those, and this file again, to compare.";
        }
        BigDecimal ours = known.get();
        BigDecimal basisPoints = DecimalMath.over(ours.subtract(portfolio.divisor()), portfolio.divisor())
                .movePointRight(4);
        return String.format(
                Locale.ROOT,
                "%s and ours %.8f, a difference of %+.4f basis points.%s",
                b3Divisor,
                ours,
                basisPoints,
                basisPoints.abs().doubleValue() < 0.01
                        ? ""
                        : " A missing dividend, other action or close would explain it.");
    }
}
