package io.levelwire.gateway.file.folder;

import io.levelwire.engine.equity.action.CorporateAction;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;

/** Passes each action id once, however often it was delivered. Use a new instance for each pass over the actions. */
public final class ActionDeduplicator implements Predicate<CorporateAction> {
    private final Set<String> ids = new HashSet<>();

    @Override
    public boolean test(CorporateAction action) {
        return action.id().isEmpty() || ids.add(action.id());
    }
}
