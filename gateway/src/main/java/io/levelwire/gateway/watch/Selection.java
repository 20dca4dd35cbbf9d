package io.levelwire.gateway.watch;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.settings.Keys;
import io.levelwire.gateway.table.Printable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The indices that a user asked to see; all of them if the list is empty. */
public final class Selection {
    private final Set<String> ids;

    public Selection(List<String> ids) {
        this.ids = ids.stream().map(Symbols::canonical).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    boolean has(IndexLevel index) {
        return ids.isEmpty() || ids.contains(Symbols.canonical(index.id()));
    }

    /** Throws if one of them is not in a complete view. */
    public void check(LevelView view) {
        for (String id : ids) {
            if (view.index(Symbols.key(id)) == null) {
                List<String> known = view.indices().stream().map(IndexLevel::id).toList();
                throw new BadInputException(
                        "the appliance has no index " + Printable.quoted(id),
                        Keys.suggest(id, known, "leave out the ids to see them all"));
            }
        }
    }
}
