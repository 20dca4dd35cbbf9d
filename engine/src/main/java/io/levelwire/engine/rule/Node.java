package io.levelwire.engine.rule;

import static io.levelwire.engine.decimal.Arithmetic.minus;
import static io.levelwire.engine.decimal.Arithmetic.over;
import static io.levelwire.engine.decimal.Arithmetic.plus;
import static io.levelwire.engine.decimal.Arithmetic.times;
import static io.levelwire.engine.input.Refused.require;
import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * One operation of an expression. The expected type is passed down to the operands, which gives a bare name its type.
 *
 * @param operator {@code name}, {@code literal}, a sign, a keyword or a function
 * @param value the name or the literal
 */
record Node(String operator, Object value, List<Node> operands) {
    Object evaluate(Scope scope, Kind kind) {
        return switch (operator) {
            case "name" -> scope.value((String) value, kind);
            case "literal" -> value;
            case "and" -> flag(0, scope) && flag(1, scope);
            case "or" -> flag(0, scope) || flag(1, scope);
            case "not" -> !flag(0, scope);
            case "in" ->
                operands.stream()
                        .skip(1)
                        .anyMatch(option -> option.value.equals(operands.get(0).evaluate(scope, Kind.TEXT)));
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
                        (Measure) value,
                        IntStream.range(0, operands.size())
                                .mapToObj(i -> operands.get(i).evaluate(scope, kindOf(i, kind)))
                                .toList());
        };
    }

    /** Passes each name and its type to a visitor, and refuses an operation that cannot give the expected type. */
    void visit(Kind kind, BiConsumer<String, Kind> names) {
        Kind gives =
                switch (operator) {
                    case "name", "if", "first" -> kind;
                    case "literal" ->
                        value instanceof String ? Kind.TEXT : value instanceof Boolean ? Kind.FLAG : Kind.NUMBER;
                    case "and", "or", "not", "in", "==", "!=", "<", "<=", ">", ">=" -> Kind.FLAG;
                    default -> Kind.NUMBER;
                };
        require(gives == kind, ("a " + gives + " stands where a " + kind + " is needed").toLowerCase(Locale.ROOT));
        if (operator.equals("name")) {
            names.accept((String) value, kind);
        }
        for (int i = 0; i < operands.size(); i++) {
            operands.get(i).visit(kindOf(i, kind), names);
        }
    }

    private Kind kindOf(int operand, Kind wanted) {
        return switch (operator) {
            case "and", "or", "not", "count" -> Kind.FLAG;
            case "in" -> Kind.TEXT;
            case "==", "!=" ->
                operands.stream().anyMatch(side -> side.operator.equals("literal") && side.value instanceof String)
                        ? Kind.TEXT
                        : Kind.NUMBER;
            case "if" -> operand == 0 ? Kind.FLAG : wanted;
            case "first" -> wanted;
            default -> value instanceof Measure measure ? measure.parameters.get(operand) : Kind.NUMBER;
        };
    }

    private Object first(Scope scope, Kind kind) {
        Blank firstBlank = null;
        for (Node option : operands) {
            try {
                return option.evaluate(scope, kind);
            } catch (Blank blank) {
                firstBlank = firstBlank == null ? blank : firstBlank;
            }
        }
        throw requireNonNull(firstBlank);
    }

    private int order(Scope scope) {
        if (kindOf(0, Kind.FLAG) == Kind.TEXT) {
            return ((String) operands.get(0).evaluate(scope, Kind.TEXT))
                    .compareTo((String) operands.get(1).evaluate(scope, Kind.TEXT));
        }
        return number(0, scope).compareTo(number(1, scope));
    }

    private boolean flag(int operand, Scope scope) {
        return (Boolean) operands.get(operand).evaluate(scope, Kind.FLAG);
    }

    private BigDecimal number(int operand, Scope scope) {
        return (BigDecimal) operands.get(operand).evaluate(scope, Kind.NUMBER);
    }

    private static BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
        require(divisor.signum() != 0, "a rule divides by zero");
        return over(dividend, divisor);
    }
}
