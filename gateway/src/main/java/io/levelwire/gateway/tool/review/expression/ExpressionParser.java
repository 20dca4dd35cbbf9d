package io.levelwire.gateway.tool.review.expression;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.input.InputFields;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Parses an expression by recursive descent. From the lowest precedence: or, and, not, comparisons, sums, products. */
final class ExpressionParser {
    private static final Pattern TOKEN =
            Pattern.compile("\\s*([0-9][0-9_]*(?:\\.[0-9]+)?|[a-z_][a-z0-9_]*|'[^']*'|[<>=!]=|[-+*/(),<>])");
    private static final List<Set<String>> BINARY = List.of(
            Set.of("or"),
            Set.of("and"),
            Set.of("==", "!=", "<", "<=", ">", ">=", "in"),
            Set.of("+", "-"),
            Set.of("*", "/"));
    private static final Map<String, Integer> ARITIES = Map.of("max", 2, "min", 2, "if", 3, "count", -1, "first", -1);
    private static final Set<String> KEYWORDS = Set.of("and", "or", "not", "in");
    private static final int COMPARISON = 2;

    /** Bounds the depth of recursion too. */
    private static final int MAX_TOKENS = 200;

    private final Deque<String> tokens = new ArrayDeque<>();

    private ExpressionParser() {}

    static ExpressionNode parse(String text) {
        ExpressionParser parser = new ExpressionParser();
        String rest = text.strip().toLowerCase(Locale.ROOT);
        Matcher token = TOKEN.matcher(rest);
        for (int at = 0; at < rest.length(); at = token.end()) {
            require(
                    token.region(at, rest.length()).lookingAt(),
                    "the expression cannot be read from character " + (at + 1));
            parser.tokens.add(token.group(1));
            require(
                    parser.tokens.size() <= MAX_TOKENS,
                    "the expression is too long: give a part of it a name under columns");
        }
        ExpressionNode node = parser.binary(0);
        require(parser.tokens.isEmpty(), "the expression goes on after its end, at " + parser.tokens.peek());
        return node;
    }

    private ExpressionNode binary(int level) {
        if (level == BINARY.size()) {
            return atom();
        }
        if (level == COMPARISON && take("not")) {
            return new ExpressionNode("not", "", List.of(binary(level)));
        }
        ExpressionNode left = binary(level + 1);
        while (!tokens.isEmpty() && BINARY.get(level).contains(tokens.element())) {
            String operator = tokens.remove();
            List<ExpressionNode> right = operator.equals("in") ? options() : List.of(binary(level + 1));
            left = new ExpressionNode(
                    operator, "", Stream.concat(Stream.of(left), right.stream()).toList());
        }
        return left;
    }

    private List<ExpressionNode> options() {
        List<ExpressionNode> options = arguments();
        require(
                options.stream().allMatch(option -> option.operator().equals("literal")),
                "after in come words in single quotes");
        return options;
    }

    private ExpressionNode atom() {
        require(!tokens.isEmpty(), "the expression ends too soon");
        if (take("(")) {
            ExpressionNode inner = binary(0);
            require(take(")"), "a bracket is not closed");
            return inner;
        }
        if (take("-")) {
            return new ExpressionNode("-", "", List.of(literal(BigDecimal.ZERO), atom()));
        }
        String token = tokens.remove();
        char first = token.charAt(0);
        if (first == '\'' || Character.isDigit(first)) {
            return literal(
                    first == '\''
                            ? token.substring(1, token.length() - 1)
                            : InputFields.number(new BigDecimal(token.replace("_", ""))));
        }
        require(
                (first == '_' || Character.isLetter(first)) && !KEYWORDS.contains(token),
                "the expression has " + token + " where a value is needed");
        if (token.equals("true") || token.equals("false")) {
            return literal(Boolean.valueOf(token));
        }
        return "(".equals(tokens.peek()) ? call(token) : new ExpressionNode("name", token, List.of());
    }

    private ExpressionNode call(String function) {
        List<ExpressionNode> arguments = arguments();
        Optional<HistoryMeasure> measure = Arrays.stream(HistoryMeasure.values())
                .filter(known -> known.word().equals(function))
                .findFirst();
        require(measure.isPresent() || ARITIES.containsKey(function), "there is no function " + function);
        int arity = measure.map(known -> known.parameters.size()).orElseGet(() -> ARITIES.getOrDefault(function, 0));
        require(
                arity < 0 ? !arguments.isEmpty() : arguments.size() == arity,
                function + " has the wrong number of arguments");
        return new ExpressionNode(function, measure.isPresent() ? measure.get() : "", arguments);
    }

    private List<ExpressionNode> arguments() {
        require(take("("), "a list in brackets is missing");
        List<ExpressionNode> arguments = new ArrayList<>();
        while (!take(")")) {
            require(arguments.isEmpty() || take(","), "a bracket is not closed");
            arguments.add(binary(0));
        }
        return arguments;
    }

    private boolean take(String token) {
        return token.equals(tokens.peek()) && tokens.remove().equals(token);
    }

    private static ExpressionNode literal(Object value) {
        return new ExpressionNode("literal", value, List.of());
    }
}
