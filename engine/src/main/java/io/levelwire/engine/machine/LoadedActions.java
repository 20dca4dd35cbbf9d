package io.levelwire.engine.machine;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.control.SupersededInputs;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.output.NameList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Checks a load's corporate actions against those on file and each other, and adds their effects. */
final class LoadedActions {
    private final EngineContext context;
    private final BasketSchedule baskets;
    private final SupersededInputs superseded;
    private final LoadEffects effects;
    private final NameList passedOver;
    private final Set<String> symbols;

    private final Set<CorporateAction> actions = new HashSet<>();
    private final Map<String, CorporateAction> actionsById = new HashMap<>();
    private final Map<CorporateAction, Integer> timesSeen = new HashMap<>();
    private final Map<CorporateAction, Integer> newActions = new LinkedHashMap<>();
    private final NameList appliedBare = new NameList(ReferenceDataLoad.SYMBOLS_NAMED);
    private boolean anyIsLate;

    /**
     * Creates one.
     *
     * @param passedOver receives those that a correction has replaced
     * @param symbols receives those that need an instrument
     */
    LoadedActions(
            EngineContext context,
            BasketSchedule baskets,
            SupersededInputs superseded,
            LoadEffects effects,
            NameList passedOver,
            Set<String> symbols) {
        this.context = context;
        this.baskets = baskets;
        this.superseded = superseded;
        this.effects = effects;
        this.passedOver = passedOver;
        this.symbols = symbols;
    }

    /** Tells whether an index has already applied the ex-date of a new one. */
    boolean anyIsLate() {
        return anyIsLate;
    }

    /** Makes the checks that need them all. */
    void conclude() {
        newActions.forEach(this::checkIsNoEdit);
    }

    void warn(Consumer<String> warnings) {
        if (appliedBare.count() > 0) {
            warnings.accept("the actions of " + appliedBare
                    + " were applied without their currency or reason: restate any that this made wrong");
        }
    }

    /** The first release passed over a row's currency and reason. What it applied must not stop the folder from loading. */
    private CorporateAction asApplied(CorporateAction action) {
        CorporateAction bare = action.withoutCurrencyAndReason();
        List<CorporateAction> filed = baskets.actionsOf(action.symbol(), action.exDate());
        if (filed.contains(action) || !filed.contains(bare) || !baskets.isApplied(action.exDate())) {
            return action;
        }
        appliedBare.add(action.symbol() + " on " + action.exDate());
        return bare;
    }

    /** Equal rows without an id are all applied, so the k-th of them is known only if k are on file. */
    void check(CorporateAction given) {
        CorporateAction action = asApplied(given);
        if (superseded.has(action)
                && timesSeen.getOrDefault(action, 0)
                        >= Collections.frequency(baskets.actionsOf(action.symbol(), action.exDate()), action)) {
            passedOver.add("the action of " + action.symbol() + " on " + action.exDate());
            return;
        }
        actions.add(action);
        CorporateAction first = action.id().isEmpty() ? null : actionsById.putIfAbsent(action.id(), action);
        require(first == null || first.equals(action), "event " + action.id() + " is given twice, with other terms");
        int onFile = Collections.frequency(baskets.actionsOf(action.symbol(), action.exDate()), action);
        if (first == null && timesSeen.merge(action, 1, Integer::sum) > onFile) {
            baskets.check(action);
            newActions.put(action, effects.item);
            Stream.of(action.symbol(), action.terms().other())
                    .filter(symbol -> !symbol.isEmpty())
                    .forEach(symbols::add);
            anyIsLate |= baskets.isApplied(action.exDate());
            effects.add("actions", () -> baskets.add(action, context.outputs().input()));
        }
    }

    /** A row that was edited and loaded again must not be applied on top of its old self. */
    private void checkIsNoEdit(CorporateAction action, int actionItem) {
        effects.item = actionItem;
        for (CorporateAction filed : baskets.actionsOf(action.symbol(), action.exDate())) {
            boolean alike = filed.type() == action.type()
                    && filed.basket().equals(action.basket())
                    && (filed.id().isEmpty() || action.id().isEmpty());
            require(
                    !alike || actions.contains(filed),
                    action.symbol() + " already has such an action on " + action.exDate()
                            + " with other terms: cancel that one first, or list both");
        }
    }
}
