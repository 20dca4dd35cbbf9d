package io.levelwire.engine.equity.series;

import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.FxConversion;

/**
 * Where an index's prices come from.
 *
 * @param fixing the preferred source of FX fixings, or empty
 */
public record PriceSources(PriceRule rule, String fixing, MissingClose missingClose) {
    public PriceSources {
        InputFields.known(rule);
        fixing = FxConversion.source(fixing);
    }
}
