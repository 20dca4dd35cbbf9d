package io.levelwire.gateway.tool.incident;

import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.explain.CloseListener;
import io.levelwire.engine.explain.DivisorCause;
import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.machine.EngineInspector;
import io.levelwire.engine.refdata.PriceObservation;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts into words what moved one index's level from one breakdown to the next: prices, fixings, actions or a roll. For a
 * derived index it follows the underlying's closes too, so as to name the price behind them.
 */
final class MoveNarration implements CloseListener {
    private static final int CAUSES_NAMED = 2;

    /** A derived index may close this many days behind its underlying, and still name the price behind its move. */
    private static final int CLOSES_KEPT = 10;

    /**
     * What moved a level.
     *
     * @param input the input that brought the largest cause, or 0 if no one input did
     */
    record Reason(String text, long input) {}

    private final EngineInspector inspector;
    private final Index index;
    private final @Nullable MoveNarration underlying;

    /** Of an underlying: the largest cause of each of its latest closes. */
    private final NavigableMap<LocalDate, Reason> closes = new TreeMap<>();

    private LevelBreakdown last;
    private LevelBreakdown lastClose;

    MoveNarration(EngineInspector inspector, Index index, LevelBreakdown start) {
        this.inspector = inspector;
        this.index = index;
        last = start;
        lastClose = start;
        Index below = index.underlying();
        LevelBreakdown belowStart = below == null ? null : below.breakdown();
        if (below == null || belowStart == null) {
            underlying = null;
        } else {
            underlying = new MoveNarration(inspector, below, belowStart);
            below.setCloseListener(underlying);
        }
    }

    /** Makes a breakdown the one that the next move is measured from. */
    void advance(LevelBreakdown next) {
        last = next;
        if (next.stage() == LevelBreakdown.Stage.CLOSE) {
            lastClose = next;
        }
    }

    /** Names the largest causes of the move to a breakdown, each with its points. */
    Reason describe(LevelBreakdown next) {
        List<MoveAttribution.Cause> causes = causes(next);
        List<String> parts = new ArrayList<>();
        long input = 0;
        for (MoveAttribution.Cause cause : causes.subList(0, Math.min(CAUSES_NAMED, causes.size()))) {
            Reason reason = reason(cause.name(), next);
            input = parts.isEmpty() ? reason.input() : input;
            parts.add(reason.text() + " (" + (cause.points().signum() > 0 ? "+" : "")
                    + cause.points().stripTrailingZeros().toPlainString() + ")");
        }
        if (causes.size() > CAUSES_NAMED) {
            parts.add("and " + (causes.size() - CAUSES_NAMED) + " more");
        }
        String moment = (next.stage() == LevelBreakdown.Stage.LIVE ? "opening of " : "close of ") + next.date();
        return new Reason(parts.isEmpty() ? moment : moment + ": " + String.join("; ", parts), input);
    }

    @Override
    public void onClose(LevelBreakdown close) {
        causes(close).stream().findFirst().ifPresent(cause -> closes.put(close.date(), reason(cause.name(), close)));
        if (closes.size() > CLOSES_KEPT) {
            closes.pollFirstEntry();
        }
        advance(close);
    }

    @Override
    public void afterClose(LevelBreakdown overnight) {
        advance(overnight);
    }

    private List<MoveAttribution.Cause> causes(LevelBreakdown next) {
        MoveAttribution move = new MoveAttribution(last);
        move.to(next);
        return move.causes(LevelExplanation.decimals(next));
    }

    private Reason reason(String cause, LevelBreakdown next) {
        Map<CorporateAction, Long> actions = actionsBefore(next);
        PriceObservation price = observation(next, cause);
        if (price != null) {
            return ofPrice(price, next, actions);
        }
        for (Map.Entry<CorporateAction, Long> action : actions.entrySet()) {
            if (nameOf(action.getKey()).equals(cause)) {
                return new Reason(cause, action.getValue());
            }
        }
        List<LevelTerms.DivisorChange> changes = next.levelTerms().changes();
        if (cause.equals(MoveAttribution.ROUNDING) && !changes.isEmpty()) {
            return new Reason(
                    cause + " after " + changes.get(changes.size() - 1).causes(), 0);
        }
        return new Reason(cause.equals(MoveAttribution.ROLL) ? cause + roll(next) : cause, 0);
    }

    private Reason ofPrice(PriceObservation price, LevelBreakdown next, Map<CorporateAction, Long> actions) {
        String symbol = price.symbol();
        PriceObservation before = observation(last, symbol);
        String text = symbol + (before == null ? "" : " from " + BreakdownText.figure(before.value())) + " to "
                + BreakdownText.figure(price.value());
        if (underlying != null && symbol.equals(underlying.index.terms().id())) {
            Reason below = next.stage() == LevelBreakdown.Stage.CLOSE
                    ? underlying.closes.get(next.date())
                    : underlying.opening();
            return below == null ? new Reason(text, 0) : new Reason(text + " led by " + below.text(), below.input());
        }
        String own = actions.entrySet().stream()
                .filter(action -> action.getKey().symbol().equals(symbol)
                        || action.getKey().terms().other().equals(symbol))
                .map(action -> nameOf(action.getKey()) + " at input " + action.getValue())
                .collect(Collectors.joining(" and "));
        if (!own.isEmpty()) {
            text += " after " + own;
        } else if (observation(lastClose, symbol) == null && next.levelTerms().kind() == LevelTerms.Kind.EQUITY) {
            text += " on its first day in the composition";
        }
        return new Reason(text, price.input());
    }

    /** Returns the largest cause of an underlying's move since its close. */
    private @Nullable Reason opening() {
        LevelBreakdown now = index.breakdown();
        return now == null
                ? null
                : causes(now).stream()
                        .findFirst()
                        .map(cause -> reason(cause.name(), now))
                        .orElse(null);
    }

    /** Returns the actions that have gone ex since the last close, but for those of other baskets. */
    private Map<CorporateAction, Long> actionsBefore(LevelBreakdown next) {
        LocalDate closed = lastClose.stage() == LevelBreakdown.Stage.LIVE
                ? lastClose.date().minusDays(1)
                : lastClose.date();
        if (!(index.definition() instanceof EquityDefinition equity)
                || !next.date().isAfter(closed)) {
            return Map.of();
        }
        Map<CorporateAction, Long> actions = inspector.inputsOfActions(closed, next.date());
        actions.keySet()
                .removeIf(
                        action -> !action.basket().isEmpty() && !action.basket().equals(equity.basket()));
        return actions;
    }

    /** Names the contracts whose roll weights have fallen and risen since the last close. */
    private String roll(LevelBreakdown next) {
        Map<String, BigDecimal> steps = new TreeMap<>();
        for (LevelTerms.Term term : next.levelTerms().parts()) {
            steps.merge(term.price().symbol(), rollWeight(term), BigDecimal::add);
        }
        for (LevelTerms.Term term : lastClose.levelTerms().parts()) {
            steps.merge(term.price().symbol(), rollWeight(term).negate(), BigDecimal::add);
        }
        return contracts(" from ", steps, -1) + contracts(" to ", steps, 1);
    }

    private static String contracts(String preposition, Map<String, BigDecimal> steps, int sign) {
        List<String> symbols = steps.entrySet().stream()
                .filter(step -> step.getValue().signum() == sign)
                .map(Map.Entry::getKey)
                .toList();
        return symbols.isEmpty() ? "" : preposition + String.join(" and ", symbols);
    }

    private static BigDecimal rollWeight(LevelTerms.Term term) {
        return Objects.requireNonNullElse(term.rollWeight(), BigDecimal.ZERO);
    }

    private static String nameOf(CorporateAction action) {
        return DivisorCause.name(action.type(), action.symbol());
    }

    private static @Nullable PriceObservation observation(LevelBreakdown breakdown, String symbol) {
        return breakdown.levelTerms().parts().stream()
                .flatMap(term -> Stream.concat(Stream.of(term.price()), Stream.ofNullable(term.fx())))
                .filter(observation -> observation.symbol().equals(symbol))
                .findFirst()
                .orElse(null);
    }
}
