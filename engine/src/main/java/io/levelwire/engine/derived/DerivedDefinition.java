package io.levelwire.engine.derived;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.RefusalException;
import org.jspecify.annotations.Nullable;

/** The definition of an index that is a {@link DerivedFormula} on another. Each type is one record in this package. */
public interface DerivedDefinition extends IndexDefinition {
    /** Returns the id of the index that it is derived from. */
    String underlying();

    /** Returns the FX rate in the payoff, if it has one. */
    default @Nullable CurrencyPair fx() {
        return null;
    }

    /** Returns the symbol of the forward rate in the payoff, or the empty string. */
    default String forward() {
        return "";
    }

    /** Returns the interest rate in the payoff, if it has one. */
    default @Nullable InterestRate rate() {
        return null;
    }

    /** Tells whether its formula reads the underlying's closes from before its own base date. */
    default boolean looksBack() {
        return false;
    }

    /** Returns a new instance of the type's formula, which may keep state from close to close. */
    DerivedFormula formula(FormulaInputs inputs);

    /** Creates the index from the engine's reference data, or throws {@link RefusalException}. */
    default Index create(EngineContext context, IndexRegistry indices) {
        Index underlying = indices.get(Symbols.key(underlying()));
        if (underlying == null) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT, "its underlying " + underlying() + " is not defined");
        }
        if (terms().baseDate().isBefore(underlying.terms().baseDate())) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT,
                    "its base_date is before that of its underlying, "
                            + underlying.terms().baseDate());
        }
        terms().requiredBaseLevel();
        return new DerivedIndex(this, context, underlying);
    }
}
