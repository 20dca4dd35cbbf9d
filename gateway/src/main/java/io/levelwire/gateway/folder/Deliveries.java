package io.levelwire.gateway.folder;

import io.levelwire.engine.equity.Action;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;

/** Passes each action id once, however often it was delivered. Use a new instance for each pass over the actions. */
public final class Deliveries implements Predicate<Action> {
    private final Set<String> ids = new HashSet<>();

    @Override
    public boolean test(Action action) {
        return action.id().isEmpty() || ids.add(action.id());
    }
}
