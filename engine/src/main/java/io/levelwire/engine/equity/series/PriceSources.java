package io.levelwire.engine.equity.series;

import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.FxConversion;

/**
 * Where an index's prices come from.
 *
 * @param fixing the preferred source of FX fixings, or empty
 * @param closesOnLastTrade whether a constituent without a closing price takes the day's last trade before its carried
 *     price
 */
public record PriceSources(PriceRule rule, String fixing, boolean closesOnLastTrade) {
    public PriceSources {
        InputFields.known(rule);
        fixing = FxConversion.source(fixing);
    }
}
