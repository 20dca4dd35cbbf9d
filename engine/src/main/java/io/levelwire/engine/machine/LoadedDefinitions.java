package io.levelwire.engine.machine;

import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.launch.LaunchPlanner;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Checks a load's definitions, and adds their effects. A new one is tried on a scratch context first, together with the
 * calendars and underlyings that it needs.
 */
final class LoadedDefinitions {
    final EngineContext scratch = EngineContext.create((buffer, offset, length) -> {});
    private final IndexRegistry scratchIndices = new IndexRegistry(scratch);
    private final IndexTypes scratchTypes =
            new IndexTypes(scratch, scratchIndices, new BasketSchedule(scratch.instruments()));

    private final EngineContext context;
    private final IndexRegistry indices;
    private final IndexTypes types;
    private final LaunchPlanner launches;
    private final LoadEffects effects;
    private final DefinitionAmendments amendments;

    /** Whether each new index joins a {@link SlicedRebuild} as it is defined. */
    boolean inSlices;

    LoadedDefinitions(
            EngineContext context,
            IndexRegistry indices,
            IndexTypes types,
            LaunchPlanner launches,
            LoadEffects effects) {
        this.context = context;
        this.indices = indices;
        this.types = types;
        this.launches = launches;
        this.effects = effects;
        amendments = new DefinitionAmendments(indices, context.outputs().version(), context.clock(), effects);
    }

    void warn(Consumer<String> warnings) {
        amendments.warn(warnings);
    }

    /** Returns the symbols that it brings with its past. */
    Set<String> check(IndexDefinition definition) {
        IndexTerms terms = definition.terms();
        Index known = indices.get(Symbols.key(terms.id()));
        if (known == null
                ? isOfAnotherPartition(definition)
                : known.definition().equals(definition)) {
            return Set.of();
        }
        if (known != null) {
            amendments.offer(known, definition).forEach(change -> effects.add(change, amendments::apply));
            return Set.of();
        }
        boolean hasPast = launches.has(definition);
        long baseCloseNs;
        try {
            baseCloseNs = hasPast
                    ? Long.MAX_VALUE
                    : scratch.calendars().day(terms.hours(), terms.baseDate()).closeNs();
            indices.check(terms, baseCloseNs, effects.count(LoadEffects.INDICES));
        } catch (RefusalException refused) {
            throw refused.in(terms.id());
        }
        tryOut(definition);
        if (!hasPast) {
            effects.applyBefore(baseCloseNs);
            effects.add(LoadEffects.INDICES, () -> define(definition));
            return Set.of();
        }
        Set<String> symbols =
                launches.take(requireNonNull(scratchIndices.get(Symbols.key(terms.id()))), scratch.calendars());
        effects.applyBefore(indices.nextCutOffNs(terms.hours(), scratch.calendars()));
        effects.add(LoadEffects.INDICES, () -> {
            types.defineWithPast(definition);
            if (inSlices) {
                launches.applyInSlices(terms.id());
            }
        });
        return symbols;
    }

    /** Before its base close an index reads no tick, except that a futures index may average them. */
    private void define(IndexDefinition definition) {
        types.define(definition);
        if (inSlices && definition instanceof FuturesDefinition) {
            indices.slicedRebuild()
                    .add(requireNonNull(
                            indices.get(Symbols.key(definition.terms().id()))));
        }
    }

    /** A derived index goes where its underlying is. */
    private boolean isOfAnotherPartition(IndexDefinition definition) {
        Partition partition = context.outputs().partition();
        if (definition instanceof DerivedDefinition derived) {
            long key = Symbols.key(derived.underlying());
            return partition.count() > 1 && indices.get(key) == null && scratchIndices.get(key) == null;
        }
        return !partition.holds(definition.terms().id());
    }

    private void tryOut(IndexDefinition definition) {
        if (definition instanceof DerivedDefinition derived) {
            long key = Symbols.key(derived.underlying());
            Index underlying = indices.get(key);
            if (underlying != null && scratchIndices.get(key) == null) {
                require(underlying.dueDay() != null, derived.underlying() + " has ended");
                tryOut(underlying.definition());
            }
        }
        scratchTypes.define(definition);
    }
}
