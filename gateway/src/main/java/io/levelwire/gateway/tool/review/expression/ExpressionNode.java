package io.levelwire.gateway.tool.review.expression;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.engine.input.RefusalException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One operation of an expression. The expected type is passed down to the operands, which gives a bare name its type.
 *
 * @param operator {@code name}, {@code literal}, a sign, a keyword or a function
 * @param value the name or the literal
 */
record ExpressionNode(String operator, Object value, List<ExpressionNode> operands) {
    Object evaluate(ExpressionScope scope, ValueType kind) {
        return switch (operator) {
            case "name" -> scope.value((String) value, kind);
            case "literal" -> value;
            case "and" -> flag(0, scope) && flag(1, scope);
            case "or" -> flag(0, scope) || flag(1, scope);
            case "not" -> !flag(0, scope);
            case "in" ->
                operands.stream()
                        .skip(1)
                        .anyMatch(option -> option.comparedWith(operands.get(0), scope)
                                .equals(operands.get(0).evaluate(scope, ValueType.TEXT)));
            case "==" -> order(scope) == 0;
            case "!=" -> order(scope) != 0;
            case "<" -> order(scope) < 0;
            case "<=" -> order(scope) <= 0;
            case ">" -> order(scope) > 0;
            case ">=" -> order(scope) >= 0;
            case "+" -> plus(number(0, scope), number(1, scope));
            case "-" -> minus(number(0, scope), number(1, scope));
            case "*" -> times(number(0, scope), number(1, scope));
            case "/" -> divide(number(0, scope), number(1, scope));
            case "max" -> number(0, scope).max(number(1, scope));
            case "min" -> number(0, scope).min(number(1, scope));
            case "if" -> operands.get(flag(0, scope) ? 1 : 2).evaluate(scope, kind);
            case "count" ->
                BigDecimal.valueOf(IntStream.range(0, operands.size())
                        .filter(i -> flag(i, scope))
                        .count());
            case "first" -> first(scope, kind);
            default ->
                scope.measure(
                        (HistoryMeasure) value,
                        IntStream.range(0, operands.size())
                                .mapToObj(i -> operands.get(i).evaluate(scope, kindOf(i, kind)))
                                .toList());
        };
    }

    /** Passes each name and its type to a visitor, and refuses an operation that cannot give the expected type. */
    void visit(ValueType kind, BiConsumer<String, ValueType> names) {
        ValueType gives =
                switch (operator) {
                    case "name", "if", "first" -> kind;
                    case "literal" ->
                        value instanceof String
                                ? ValueType.TEXT
                                : value instanceof Boolean ? ValueType.FLAG : ValueType.NUMBER;
                    case "and", "or", "not", "in", "==", "!=", "<", "<=", ">", ">=" -> ValueType.FLAG;
                    default -> ValueType.NUMBER;
                };
        require(gives == kind, ("a " + gives + " stands where a " + kind + " is needed").toLowerCase(Locale.ROOT));
        if (operator.equals("name")) {
            names.accept((String) value, kind);
        }
        for (int i = 0; i < operands.size(); i++) {
            operands.get(i).visit(kindOf(i, kind), names);
        }
    }

    /** Returns the names, with their types, whose lack of a value keeps it from having one. */
    Map<String, ValueType> blanks(ExpressionScope scope, ValueType kind) {
        if (!isBlank(scope, kind)) {
            return Map.of();
        }
        if (operator.equals("name")) {
            return Map.of((String) value, kind);
        }
        if (operator.equals("if") && !operands.get(0).isBlank(scope, ValueType.FLAG)) {
            return operands.get(flag(0, scope) ? 1 : 2).blanks(scope, kind);
        }
        Map<String, ValueType> names = new TreeMap<>();
        // Any one operand of first() would do.
        for (int i = 0; i < operands.size() && (names.isEmpty() || !operator.equals("first")); i++) {
            names.putAll(operands.get(i).blanks(scope, kindOf(i, kind)));
        }
        return names;
    }

    /** Returns the words in quotes. */
    Stream<String> words() {
        return operator.equals("literal") && value instanceof String word
                ? Stream.of(word)
                : operands.stream().flatMap(ExpressionNode::words);
    }

    private boolean isBlank(ExpressionScope scope, ValueType kind) {
        try {
            evaluate(scope, kind);
            return false;
        } catch (MissingValueException blank) {
            return true;
        } catch (RefusalException wrongValue) {
            return false;
        }
    }

    private String comparedWith(ExpressionNode other, ExpressionScope scope) {
        String text = (String) evaluate(scope, ValueType.TEXT);
        return operator.equals("literal") && other.operator.equals("name")
                ? scope.meaning((String) other.value, text)
                : text;
    }

    private ValueType kindOf(int operand, ValueType wanted) {
        return switch (operator) {
            case "and", "or", "not", "count" -> ValueType.FLAG;
            case "in" -> ValueType.TEXT;
            case "==", "!=" ->
                operands.stream().anyMatch(side -> side.operator.equals("literal") && side.value instanceof String)
                        ? ValueType.TEXT
                        : ValueType.NUMBER;
            case "if" -> operand == 0 ? ValueType.FLAG : wanted;
            case "first" -> wanted;
            default -> value instanceof HistoryMeasure measure ? measure.parameters.get(operand) : ValueType.NUMBER;
        };
    }

    private Object first(ExpressionScope scope, ValueType kind) {
        MissingValueException firstBlank = null;
        for (ExpressionNode option : operands) {
            try {
                return option.evaluate(scope, kind);
            } catch (MissingValueException blank) {
                firstBlank = firstBlank == null || firstBlank.column.isEmpty() ? blank : firstBlank;
            }
        }
        throw requireNonNull(firstBlank);
    }

    private int order(ExpressionScope scope) {
        if (kindOf(0, ValueType.FLAG) == ValueType.TEXT) {
            return operands.get(0)
                    .comparedWith(operands.get(1), scope)
                    .compareTo(operands.get(1).comparedWith(operands.get(0), scope));
        }
        return number(0, scope).compareTo(number(1, scope));
    }

    private boolean flag(int operand, ExpressionScope scope) {
        return (Boolean) operands.get(operand).evaluate(scope, ValueType.FLAG);
    }

    private BigDecimal number(int operand, ExpressionScope scope) {
        return (BigDecimal) operands.get(operand).evaluate(scope, ValueType.NUMBER);
    }

    private static BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
        require(divisor.signum() != 0, "a rule divides by zero");
        return over(dividend, divisor);
    }
}
