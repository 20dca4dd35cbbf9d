package io.levelwire.gateway.tool.review.expression;

import io.levelwire.engine.input.RefusalException;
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

    @Override
    public String toString() {
        return text;
    }
}
