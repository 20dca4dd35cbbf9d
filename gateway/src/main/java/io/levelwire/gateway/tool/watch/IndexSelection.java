package io.levelwire.gateway.tool.watch;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The indices that a user asked to see; all of them if the list is empty. */
public final class IndexSelection {
    private final Set<String> ids;

    public IndexSelection(List<String> ids) {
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
                        "the appliance has no index " + SafeText.quoted(id),
                        SpellingSuggestion.remedy(id, known, "leave out the ids to see them all"));
            }
        }
    }
}
