package io.levelwire.engine.futures;

import io.levelwire.codecs.sbe.FuturesIndexDecoder;
import io.levelwire.codecs.sbe.FuturesIndexEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexDefinition;
import io.levelwire.engine.index.IndexTerms;
import io.levelwire.engine.index.Market;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.input.Refused;
import java.util.ArrayList;
import java.util.List;
import org.agrona.MutableDirectBuffer;

/** An excess-return index on a rolling position in one chain of futures. */
public record FuturesDefinition(IndexTerms terms, ContractChain chain, Roll roll) implements IndexDefinition {
    public FuturesDefinition {
        terms.requiredBaseLevel();
    }

    /** Resolves the definition against what the engine knows, or throws {@link Refused}. */
    public Index create(Market market) {
        return new FuturesIndex(this, market);
    }

    public static FuturesDefinition decode(Message message) {
        return message.read(new FuturesIndexDecoder(), in -> {
            List<Integer> days = new ArrayList<>();
            in.rollAfter().forEach(entry -> days.add((int) entry.businessDays()));
            return new FuturesDefinition(
                    IndexTerms.decode(in::wrapTerms),
                    new ContractChain(in.root(), in.months(), in.expiry()),
                    new Roll(days));
        });
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        FuturesIndexEncoder out = new FuturesIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        out.root(chain.root()).months(chain.months()).expiry(chain.expiry());
        FuturesIndexEncoder.RollAfterEncoder days =
                out.rollAfterCount(roll.daysBefore().size());
        roll.daysBefore().forEach(day -> days.next().businessDays(day.shortValue()));
        byte[] nested = terms.toBytes();
        return out.putTerms(nested, 0, nested.length).limit();
    }
}
