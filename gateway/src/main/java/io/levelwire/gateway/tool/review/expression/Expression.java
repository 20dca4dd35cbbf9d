package io.levelwire.gateway.tool.review.expression;

import io.levelwire.engine.input.RefusalException;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** A parsed review expression, such as {@code presence >= 0.95}. Numbers are decimals; text ignores case. */
public final class Expression {
    private final String text;
    private final ExpressionNode root;

    /** Parses an expression, or throws {@link RefusalException}. */
    public Expression(String text) {
        this.text = text.strip().replaceAll("\\s+", " ");
        root = ExpressionParser.parse(text);
    }

    public Object evaluate(ExpressionScope scope, ValueType kind) {
        return root.evaluate(scope, kind);
    }

    /** Passes each name and its type to a visitor. Throws {@link RefusalException} if the expression cannot have this type. */
    public void visit(ValueType kind, BiConsumer<String, ValueType> names) {
        root.visit(kind, names);
    }

    /** Returns the names, with their types, whose lack of a value keeps it from having one. */
    public Map<String, ValueType> blanks(ExpressionScope scope, ValueType kind) {
        return root.blanks(scope, kind);
    }

    /** Returns the words that it has in quotes. */
    public List<String> words() {
        return root.words().toList();
    }

    @Override
    public String toString() {
        return text;
    }
}
