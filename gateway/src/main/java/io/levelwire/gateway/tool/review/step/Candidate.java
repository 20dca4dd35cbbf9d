package io.levelwire.gateway.tool.review.step;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.gateway.tool.review.expression.Expression;
import io.levelwire.gateway.tool.review.expression.ExpressionScope;
import io.levelwire.gateway.tool.review.expression.MissingValueException;
import io.levelwire.gateway.tool.review.expression.ValueType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One row of a universe, with its status, weight and reason as a review proceeds. */
public final class Candidate {
    private static final MathContext SHOWN = new MathContext(10, RoundingMode.HALF_EVEN);

    private final String symbol;
    private final ExpressionScope scope;
    private final Membership membership;
    private String reason = "passes every screen";
    private boolean in = true;

    /** Whether it failed a screen but was exempted by {@code spares}: it stays, but is not part of the universe. */
    boolean spared;

    /** Its group's share of the index, if a step has assigned quotas. */
    @Nullable
    Quota quota;

    BigDecimal weight = BigDecimal.ZERO;

    /** A group, such as a sector, with its share of the index. */
    record Quota(String group, BigDecimal share) {}

    /**
     * A candidate's place in the index before the review.
     *
     * @param weight its weight in this index; null if the weight is not known or it is not in the index
     * @param indexShares its index shares; null in the same cases
     */
    public record Membership(
            boolean member,
            boolean inSibling,
            @Nullable BigDecimal weight,
            @Nullable BigDecimal indexShares) {}

    public Candidate(String symbol, ExpressionScope scope, Membership membership) {
        this.symbol = symbol;
        this.scope = scope;
        this.membership = membership;
    }

    public String symbol() {
        return symbol;
    }

    public Membership membership() {
        return membership;
    }

    /** Tells whether it is in the index before the review. */
    public boolean isConstituent() {
        return membership.member();
    }

    /** Tells whether it has passed every step so far; after the last step, whether it is selected. */
    public boolean isIn() {
        return in;
    }

    public BigDecimal weight() {
        return in ? weight : BigDecimal.ZERO;
    }

    /** Returns the rule that decided, with the values and the threshold. */
    public String reason() {
        return reason;
    }

    BigDecimal number(Expression expression) {
        return (BigDecimal) evaluate(expression, ValueType.NUMBER);
    }

    boolean meets(Expression expression) {
        return (Boolean) evaluate(expression, ValueType.FLAG);
    }

    String text(Expression expression) {
        return (String) evaluate(expression, ValueType.TEXT);
    }

    void leave(String why) {
        in = false;
        reason = why;
    }

    void stay(String why) {
        reason = why;
    }

    void note(String more) {
        reason = reason + "; " + more;
    }

    /** Returns the names in an expression with their values, as text for a reason. */
    String values(Expression expression, ValueType kind) {
        Map<String, String> values = new LinkedHashMap<>();
        expression.visit(kind, (name, nameKind) -> {
            try {
                Object value = scope.value(name, nameKind);
                values.put(name, name + " is " + (value instanceof BigDecimal number ? shown(number) : value));
            } catch (MissingValueException | RefusalException unneeded) {
                // The expression was evaluated without this name.
            }
        });
        return String.join(", ", values.values());
    }

    static String shown(BigDecimal number) {
        return (number.scale() <= 0 || number.precision() - number.scale() >= SHOWN.getPrecision()
                        ? number.setScale(0, RoundingMode.HALF_EVEN)
                        : number.round(SHOWN).stripTrailingZeros())
                .toPlainString();
    }

    /** Returns the exception that stops the review for an error in this row. */
    RefusalException fault(String text) {
        return new RefusalException(RefusalReason.OUT_OF_RANGE, symbol + ": " + text, 0, symbol);
    }

    private Object evaluate(Expression expression, ValueType kind) {
        try {
            return expression.evaluate(scope, kind);

        } catch (RefusalException refused) {
            throw fault(refused.text() + ", in " + expression);
        }
    }
}
