package io.levelwire.engine.rig;

import io.levelwire.codecs.sbe.ExpiryRule;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.futures.CommodityLeg;
import io.levelwire.engine.futures.ContractChain;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.futures.RollRule;
import io.levelwire.engine.futures.TwapWindow;
import java.time.LocalTime;
import java.time.Month;
import java.util.List;
import java.util.Set;

/** A futures definition that defaults to quarterly ES, rolled five business days before the third Friday. */
public final class FuturesBuilder implements Builder<FuturesDefinition> {
    private final TermsBuilder terms;
    private String root = "ES";
    private String months = "HMUZ";
    private ExpiryRule expiry = ExpiryRule.THIRD_FRIDAY;
    private RollRule roll = new RollRule.Steps(List.of(5));
    private PriceRule priceRule = PriceRule.LAST;
    private boolean spot;
    private boolean closesOnLastTrade;
    private TwapWindow twap;
    private List<String> suppliedRoots = List.of();
    private Set<Month> reweightMonths = Set.of();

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
        return roll(new RollRule.Steps(rollAfter));
    }

    public FuturesBuilder roll(RollRule roll) {
        this.roll = roll;
        return this;
    }

    public FuturesBuilder priceRule(PriceRule priceRule) {
        this.priceRule = priceRule;
        return this;
    }

    public FuturesBuilder spot() {
        spot = true;
        return this;
    }

    /** Closes on the mean between two local times such as {@code 15:20}. */
    public FuturesBuilder twap(String from, String to) {
        twap = new TwapWindow(
                LocalTime.parse(from).toSecondOfDay(), LocalTime.parse(to).toSecondOfDay());
        return this;
    }

    /** Holds several roots, each weighted by the closes of {@code ROOT@SUPPLY}. */
    public FuturesBuilder legs(List<String> roots, Set<Month> reweightMonths) {
        suppliedRoots = roots;
        this.reweightMonths = reweightMonths;
        return this;
    }

    @Override
    public FuturesDefinition build() {
        List<CommodityLeg> legs = suppliedRoots.isEmpty()
                ? List.of(leg(root, ""))
                : suppliedRoots.stream().map(one -> leg(one, one + "@SUPPLY")).toList();
        return new FuturesDefinition(
                terms.build(), legs, roll, spot, twap, reweightMonths, closesOnLastTrade, "", priceRule);
    }

    public FuturesBuilder closeOnLastTrade() {
        closesOnLastTrade = true;
        return this;
    }

    private CommodityLeg leg(String legRoot, String supply) {
        return new CommodityLeg(new ContractChain(legRoot, months, expiry), supply);
    }
}
