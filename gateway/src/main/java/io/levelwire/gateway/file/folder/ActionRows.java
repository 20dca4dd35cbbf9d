package io.levelwire.gateway.file.folder;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.ActionTerms;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads {@code actions.csv}. */
final class ActionRows {
    private static final Map<String, ActionType> TYPES = Arrays.stream(ActionType.values())
            .filter(InputFields::isKnown)
            .collect(Collectors.toMap(type -> type.name().toLowerCase(Locale.ROOT), type -> type));
    private static final List<String> OPTIONAL = List.of(
            "amount",
            "held",
            "new",
            "price",
            "other",
            "tax",
            "id",
            "basket",
            "eligible",
            "franked",
            "corrects",
            "currency",
            "reason");

    /** Any other reason has no effect. */
    private static final Pattern MERGER =
            Pattern.compile("merger|acquisition|take-?over|m ?& ?a", Pattern.CASE_INSENSITIVE);

    private ActionRows() {}

    static List<ReferenceInput> read(List<Path> files, FileConventions conventions, ProblemReport problems) {
        PercentAmounts percents = new PercentAmounts();
        List<ReferenceInput> actions = ReferenceInput.readRows(
                files,
                conventions,
                List.of("date", "symbol", "type"),
                OPTIONAL,
                problems,
                table -> percents.check(table, action(table)));
        percents.reportTo(problems);
        return actions;
    }

    private static CorporateAction action(CsvTable table) {
        return new CorporateAction(
                table.date(table.column("date")),
                table.requiredText(table.column("symbol")),
                type(table),
                table.text(table.column("id")),
                table.text(table.column("basket")),
                new ActionTerms(
                        number(table, "amount"),
                        number(table, "held"),
                        number(table, "new"),
                        number(table, "price"),
                        table.text(table.column("other")),
                        number(table, "tax"),
                        table.optionalFlag(table.column("eligible")),
                        number(table, "franked"),
                        table.optionalDate(table.column("corrects")),
                        table.vocabulary().currency(table.text(table.column("currency"))),
                        MERGER.matcher(table.text(table.column("reason"))).matches()));
    }

    private static @Nullable BigDecimal number(CsvTable table, String column) {
        return table.optionalDecimal(table.column(column));
    }

    private static ActionType type(CsvTable table) {
        String word = table.requiredText(table.column("type"));
        ActionType type =
                TYPES.get(word.toLowerCase(Locale.ROOT).replace(' ', '_').replace('-', '_'));
        if (type == null) {
            Set<String> known = new TreeSet<>(TYPES.keySet());
            throw table.problem(
                    "unknown type " + SafeText.quoted(word),
                    SpellingSuggestion.remedy(word, known, "use one of " + String.join(", ", known)));
        }
        return type;
    }
}
