package io.levelwire.engine.rule;

import io.levelwire.engine.input.Refused;
import java.util.function.BiConsumer;

/** A parsed review expression, such as {@code presence >= 0.95}. Numbers are decimals; text ignores case. */
public final class Expression {
    private final String text;
    private final Node root;

    /** Parses an expression, or throws {@link Refused}. */
    public Expression(String text) {
        this.text = text.strip().replaceAll("\\s+", " ");
        root = Parser.parse(text);
    }

    public Object evaluate(Scope scope, Kind kind) {
        return root.evaluate(scope, kind);
    }

    /** Passes each name and its type to a visitor. Throws {@link Refused} if the expression cannot have this type. */
    public void visit(Kind kind, BiConsumer<String, Kind> names) {
        root.visit(kind, names);
    }

    @Override
    public String toString() {
        return text;
    }
}
