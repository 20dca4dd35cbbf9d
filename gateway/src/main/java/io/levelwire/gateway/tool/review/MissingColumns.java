package io.levelwire.gateway.tool.review;

import io.levelwire.engine.input.RefusalException;
import io.levelwire.gateway.tool.review.expression.Expression;
import io.levelwire.gateway.tool.review.expression.MissingValueException;
import io.levelwire.gateway.tool.review.expression.ValueType;
import io.levelwire.gateway.tool.review.step.Methodology;
import io.levelwire.gateway.tool.review.step.Screen;
import io.levelwire.gateway.tool.review.step.SharesFromWeights;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Finds all the columns that a review needs and the universe lacks, so that one run can report them. */
final class MissingColumns {
    private MissingColumns() {}

    /** Returns those that the rules would read, and that nothing gives for any candidate. */
    static Set<String> of(List<RowScope> rows, Set<String> present, ReviewFacts facts) {
        Map<String, ValueType> blank = new TreeMap<>();
        Methodology methodology = facts.plan().methodology();
        String cycle = facts.dates().cycle();
        for (RowScope row : rows) {
            for (Methodology.Stage stage : methodology.stagesOf(cycle, facts.date())) {
                if (!(stage.step() instanceof Screen screen) || mayHold(screen.when(), row)) {
                    stage.expressions().forEach((expression, kind) -> blank.putAll(causes(expression, kind, row)));
                }
            }
            SharesFromWeights holdings = methodology.holdings().get(cycle);
            if (holdings != null) {
                Stream.of(holdings.shares(), holdings.freeFloat())
                        .forEach(expression -> blank.putAll(causes(expression, ValueType.NUMBER, row)));
            }
        }
        blank.entrySet()
                .removeIf(column -> present.contains(column.getKey())
                        || rows.stream().anyMatch(row -> hasValue(column.getKey(), column.getValue(), row)));
        return blank.keySet();
    }

    /** Follows computed columns down to those that the universe or the history would have to give. */
    private static Map<String, ValueType> causes(Expression expression, ValueType kind, RowScope row) {
        Map<String, ValueType> causes = new TreeMap<>();
        expression.blanks(row, kind).forEach((name, type) -> {
            Expression definition = row.facts().plan().methodology().columns().get(name);
            Map<String, ValueType> deeper = definition == null ? Map.of() : causes(definition, type, row);
            causes.putAll(deeper.isEmpty() ? Map.of(name, type) : deeper);
        });
        return causes;
    }

    private static boolean mayHold(Expression test, RowScope row) {
        try {
            return (Boolean) test.evaluate(row, ValueType.FLAG);
        } catch (MissingValueException | RefusalException undecided) {
            return true;
        }
    }

    private static boolean hasValue(String name, ValueType kind, RowScope row) {
        try {
            row.value(name, kind);
            return true;
        } catch (MissingValueException | RefusalException none) {
            return false;
        }
    }
}
