package io.levelwire.engine.rig;

import io.levelwire.codecs.sbe.ExpiryRule;
import io.levelwire.engine.futures.ContractChain;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.futures.Leg;
import io.levelwire.engine.futures.Roll;
import java.util.List;
import java.util.Set;

/** A futures definition that defaults to quarterly ES, rolled five business days before the third Friday. */
public final class FuturesBuilder implements Builder<FuturesDefinition> {
    private final TermsBuilder terms;
    private String root = "ES";
    private String months = "HMUZ";
    private ExpiryRule expiry = ExpiryRule.THIRD_FRIDAY;
    private List<Integer> rollAfter = List.of(5);

    private FuturesBuilder(TermsBuilder terms) {
        this.terms = terms;
    }

    public static FuturesBuilder futures(TermsBuilder terms) {
        return new FuturesBuilder(terms);
    }

    public static FuturesBuilder futures(String id) {
        return futures(TermsBuilder.terms(id));
    }

    public FuturesBuilder root(String root) {
        this.root = root;
        return this;
    }

    public FuturesBuilder months(String months) {
        this.months = months;
        return this;
    }

    public FuturesBuilder expiry(ExpiryRule expiry) {
        this.expiry = expiry;
        return this;
    }

    public FuturesBuilder rollAfter(List<Integer> rollAfter) {
        this.rollAfter = rollAfter;
        return this;
    }

    @Override
    public FuturesDefinition build() {
        return new FuturesDefinition(
                terms.build(),
                List.of(new Leg(new ContractChain(root, months, expiry), "")),
                new Roll.Steps(rollAfter),
                false,
                null,
                Set.of());
    }
}
