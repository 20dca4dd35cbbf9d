package io.levelwire.gateway.runtime.basket;

import io.levelwire.codecs.sbe.BasketEncoder;
import io.levelwire.codecs.sbe.BasketKind;
import io.levelwire.codecs.sbe.BasketOutcome;
import io.levelwire.codecs.sbe.FlagsEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.refdata.PriceObservation;
import java.nio.ByteOrder;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** An index's basket as one encoded {@code Basket} message, as of an input. */
record BasketMessage(long input, DirectBuffer bytes) {
    private static final int MAX_MEMBERS = 50_000;
    private static final int MAX_SOURCE = 255;

    /** Says why an index has no basket to send. */
    static final class NoBasketException extends Exception {
        private static final long serialVersionUID = 1;
        final BasketOutcome outcome;

        NoBasketException(BasketOutcome outcome, String text) {
            super(text, null, false, false);
            this.outcome = outcome;
        }
    }

    static BasketMessage of(Engine engine, long key) throws NoBasketException {
        Index index = engine.inspector().index(key);
        if (index == null) {
            throw new NoBasketException(
                    BasketOutcome.UNKNOWN_INDEX,
                    "there is no index with the key " + Long.toHexString(key) + " in this partition");
        }
        IndexTerms terms = index.terms();
        EquityDefinition equity = index.definition() instanceof EquityDefinition definition ? definition : null;
        if (equity != null && !equity.publishesComposition()) {
            throw new NoBasketException(
                    BasketOutcome.WITHHELD, "it does not publish its composition; ask its administrator");
        }
        LevelBreakdown now = index.breakdown();
        OfficialClose close = index.lastClose();
        if (now == null || close == null) {
            throw new NoBasketException(
                    BasketOutcome.NO_LEVEL,
                    index.dueDay() == null
                            ? "it has ended"
                            : "it has no level before the close of " + terms.baseDate());
        }
        LevelTerms levelTerms = now.levelTerms();
        if (levelTerms.parts().size() > MAX_MEMBERS) {
            throw new NoBasketException(
                    BasketOutcome.TOO_LARGE,
                    "it has more than " + MAX_MEMBERS + " members; take the basket that it publishes after each close");
        }
        int[] sources = IntStream.rangeClosed(1, MAX_SOURCE)
                .filter(source -> engine.sourceSequence(source) > 0)
                .toArray();
        UnsafeBuffer buffer = new UnsafeBuffer(
                new byte
                        [MessageHeaderEncoder.ENCODED_LENGTH
                                + BasketEncoder.BLOCK_LENGTH
                                + BasketEncoder.MembersEncoder.sbeHeaderSize()
                                + levelTerms.parts().size() * BasketEncoder.MembersEncoder.sbeBlockLength()
                                + BasketEncoder.SourcesEncoder.sbeHeaderSize()
                                + sources.length * BasketEncoder.SourcesEncoder.sbeBlockLength()]);
        BasketEncoder out = new BasketEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        out.stamp()
                .sequence(engine.outputCount())
                .input(engine.inputCount())
                .time(engine.timeNs())
                .run(engine.run())
                .partition((short) engine.partition().number())
                .partitions((short) engine.partition().count());
        out.indexId(terms.id())
                .kind(BasketKind.valueOf(levelTerms.kind().name()))
                .currency(terms.currency())
                .date(InputFields.epochDay(now.date()))
                .live(InputFields.flag(now.stage() == LevelBreakdown.Stage.LIVE))
                .priceRule(
                        equity != null
                                ? equity.pricing().rule()
                                : levelTerms.kind() == LevelTerms.Kind.FUTURES ? PriceRule.LAST : PriceRule.NULL_VAL)
                .priceDecimals((byte)
                        (equity == null
                                ? DecimalMath.UNROUNDED
                                : equity.pricing().decimals()))
                .decimals((short) terms.precision().decimals())
                .rounding(terms.precision().rounding());
        put(out.flags(), now.flags());
        Decimals.put(out.level(), now.level());
        Decimals.put(out.baseLevel(), close.level());
        Decimals.put(out.divisor(), levelTerms.divisor());
        Decimals.put(out.constant(), levelTerms.constant());
        BasketEncoder.MembersEncoder members =
                out.membersCount(levelTerms.parts().size());
        levelTerms.parts().forEach(term -> encode(term, members.next()));
        BasketEncoder.SourcesEncoder entries = out.sourcesCount(sources.length);
        for (int source : sources) {
            entries.next().source((short) source).sequence(engine.sourceSequence(source));
        }
        return new BasketMessage(engine.inputCount(), buffer);
    }

    private static void encode(LevelTerms.Term term, BasketEncoder.MembersEncoder out) {
        PriceObservation price = term.price();
        PriceObservation fx = term.fx();
        out.symbol(price.symbol())
                .currency(term.currency())
                .priceInput(price.input())
                .priceTime(price.timeNs())
                .fxPair(fx == null ? "" : fx.symbol())
                .fxInput(fx == null ? 0 : fx.input());
        put(out.flags(), price.flags() | (fx == null ? 0 : fx.flags()));
        Decimals.put(out.quantity(), term.quantity());
        Decimals.put(out.price(), price.value());
        Decimals.put(out.basePrice(), term.basePrice());
        Decimals.put(out.fx(), term.rate());
        Decimals.put(out.rollWeight(), term.rollWeight());
    }

    private static void put(FlagsEncoder to, int flags) {
        to.buffer().putShort(to.offset(), (short) flags, ByteOrder.LITTLE_ENDIAN);
    }
}
