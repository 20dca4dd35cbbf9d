package io.levelwire.engine.machine;

import io.levelwire.codecs.sbe.CurrencyIndexDecoder;
import io.levelwire.codecs.sbe.DecrementIndexDecoder;
import io.levelwire.codecs.sbe.DynamicParticipationIndexDecoder;
import io.levelwire.codecs.sbe.DynamicallyHedgedIndexDecoder;
import io.levelwire.codecs.sbe.EquityIndexDecoder;
import io.levelwire.codecs.sbe.FairValueIndexDecoder;
import io.levelwire.codecs.sbe.FuturesIndexDecoder;
import io.levelwire.codecs.sbe.HedgedIndexDecoder;
import io.levelwire.codecs.sbe.LeveragedIndexDecoder;
import io.levelwire.codecs.sbe.QuantoIndexDecoder;
import io.levelwire.codecs.sbe.RiskControlIndexDecoder;
import io.levelwire.codecs.sbe.TotalReturnIndexDecoder;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.derived.CurrencyConverted;
import io.levelwire.engine.derived.CurrencyHedged;
import io.levelwire.engine.derived.Decrement;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.derived.DynamicParticipation;
import io.levelwire.engine.derived.DynamicallyHedged;
import io.levelwire.engine.derived.FairValue;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.derived.Quanto;
import io.levelwire.engine.derived.RiskControl;
import io.levelwire.engine.derived.TotalReturn;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.equity.EquityIndex;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.version.EngineVersion;

/** Every type of index, by the template of its definition. A new derived type is one more line here. */
final class IndexTypes {
    private final EngineContext context;
    private final IndexRegistry indices;
    private final BasketSchedule baskets;

    IndexTypes(EngineContext context, IndexRegistry indices, BasketSchedule baskets) {
        this.context = context;
        this.indices = indices;
        this.baskets = baskets;
    }

    static IndexDefinition decode(InputMessage message, EngineVersion version) {
        return switch (message.templateId()) {
            case EquityIndexDecoder.TEMPLATE_ID -> EquityDefinition.decode(message, version);
            case FuturesIndexDecoder.TEMPLATE_ID -> FuturesDefinition.decode(message, version);
            case TotalReturnIndexDecoder.TEMPLATE_ID -> TotalReturn.decode(message);
            case QuantoIndexDecoder.TEMPLATE_ID -> Quanto.decode(message);
            case CurrencyIndexDecoder.TEMPLATE_ID -> CurrencyConverted.decode(message);
            case HedgedIndexDecoder.TEMPLATE_ID -> CurrencyHedged.decode(message);
            case DynamicallyHedgedIndexDecoder.TEMPLATE_ID -> DynamicallyHedged.decode(message);
            case DynamicParticipationIndexDecoder.TEMPLATE_ID -> DynamicParticipation.decode(message);
            case LeveragedIndexDecoder.TEMPLATE_ID -> Leveraged.decode(message);
            case DecrementIndexDecoder.TEMPLATE_ID -> Decrement.decode(message);
            case RiskControlIndexDecoder.TEMPLATE_ID -> RiskControl.decode(message);
            case FairValueIndexDecoder.TEMPLATE_ID -> FairValue.decode(message);
            default -> throw message.unknownTemplate();
        };
    }

    /** Adds an index, or throws {@link RefusalException}. */
    void define(IndexDefinition definition) {
        try {
            indices.define(definition.terms(), () -> create(definition));
        } catch (RefusalException refused) {
            throw refused.in(definition.terms().id());
        }
    }

    /** Adds an index that has been checked, and whose launch follows. */
    void defineWithPast(IndexDefinition definition) {
        indices.defineWithPast(create(definition));
    }

    /** Creates an index that a snapshot holds. */
    Index recreate(IndexDefinition definition) {
        return definition instanceof FuturesDefinition futures ? futures.recreate(context) : create(definition);
    }

    private Index create(IndexDefinition definition) {
        if (definition instanceof EquityDefinition equity) {
            return new EquityIndex(equity, context, baskets);
        }
        return definition instanceof FuturesDefinition futures
                ? futures.create(context)
                : ((DerivedDefinition) definition).create(context, indices);
    }
}
