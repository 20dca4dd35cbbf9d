package io.levelwire.gateway.file.folder;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.RowIterator;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads {@code compositions.csv}, whose rows make one composition for each date and basket. */
final class CompositionRows {
    private record Id(LocalDate date, String basket) {}

    private record Draft(
            FileLocation location,
            LocalDate asOf,
            boolean byWeight,
            boolean keepsIndexShares,
            List<Composition.Constituent> constituents,
            BasketRows rows) {}

    private final Map<Id, Draft> drafts = new LinkedHashMap<>();

    private final Map<String, String> symbols = new HashMap<>();

    private CompositionRows() {}

    static List<ReferenceInput> read(List<Path> files, FileConventions conventions, ProblemReport problems) {
        CompositionRows rows = new CompositionRows();
        long errorsBefore = problems.errors();
        RowIterator.forEach(
                files,
                conventions,
                List.of("date", "basket", "symbol"),
                List.of("shares", "weight", "free_float", "cap_factor", "as_of", "keep_index_shares"),
                problems,
                table -> () -> table.location().validate(() -> rows.add(table)));
        List<ReferenceInput> compositions = new ArrayList<>();
        // A basket with a refused row would only add a misleading error about its weights.
        if (problems.errors() == errorsBefore) {
            rows.drafts.forEach((id, draft) -> problems.attempt(() -> compositions.add(new ReferenceInput(
                    draft.location()
                            .validate(() -> new Composition(
                                    id.basket(),
                                    id.date(),
                                    draft.asOf(),
                                    draft.byWeight(),
                                    draft.keepsIndexShares(),
                                    draft.constituents())),
                    draft.location(),
                    draft.rows().locations()))));
        }
        return compositions;
    }

    private Draft add(CsvTable table) {
        Id id = new Id(table.date(table.column("date")), Symbols.canonical(table.requiredText(table.column("basket"))));
        // The baskets that name a share all hold one copy of its symbol.
        String symbol = symbols.computeIfAbsent(
                table.requiredText(table.column("symbol")),
                text -> InputFields.symbol(text).intern());
        BigDecimal shares = amount(table, "shares", "weight");
        BigDecimal weight = amount(table, "weight", "shares");
        if ((shares == null) == (weight == null)) {
            throw table.problem(
                    symbol + (shares == null ? " has neither shares nor weight" : " has both shares and weight"),
                    "give one of them");
        }
        LocalDate asOf = Objects.requireNonNullElse(table.optionalDate(table.column("as_of")), id.date());
        boolean keeps = Boolean.TRUE.equals(table.optionalFlag(table.column("keep_index_shares")));
        Draft draft = drafts.computeIfAbsent(
                id,
                key -> new Draft(table.location(), asOf, weight != null, keeps, new ArrayList<>(), new BasketRows()));
        if (draft.byWeight() != (weight != null)) {
            throw table.problem(
                    "this basket is given by " + (draft.byWeight() ? "weight" : "shares") + " at " + draft.location(),
                    "use the same for all its rows");
        }
        if (!draft.asOf().equals(asOf)) {
            throw table.problem(
                    "this basket is as of " + draft.asOf() + " at " + draft.location(),
                    "use the same for all its rows");
        }
        if (draft.keepsIndexShares() != keeps) {
            throw table.problem(
                    "this basket has keep_index_shares " + !keeps + " at " + draft.location(),
                    "use the same for all its rows");
        }
        FileLocation first = draft.rows().putIfAbsent(symbol, table.location());
        if (first != null) {
            throw table.problem(symbol + " is already in this basket at " + first, "remove one row");
        }
        BigDecimal amount = shares != null ? shares : requireNonNull(weight);
        // A review lists the candidates that it leaves out with a weight of zero.
        if (amount.signum() != 0 || shares != null) {
            draft.constituents()
                    .add(new Composition.Constituent(
                            symbol, amount, factor(table, "free_float"), factor(table, "cap_factor")));
        }
        return draft;
    }

    /** Holdings files give both amounts, one of them for information. A column under its own name outranks a synonym. */
    private static @Nullable BigDecimal amount(CsvTable table, String column, String rival) {
        Column own = table.column(column);
        boolean isOutranked = !table.isEmpty(own)
                && !table.isEmpty(table.column(rival))
                && table.hasExactly(rival)
                && !table.hasExactly(column);
        return isOutranked ? null : table.optionalDecimal(own);
    }

    private static BigDecimal factor(CsvTable table, String column) {
        return Objects.requireNonNullElse(table.optionalDecimal(table.column(column)), BigDecimal.ONE);
    }
}
