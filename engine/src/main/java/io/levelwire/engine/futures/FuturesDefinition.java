package io.levelwire.engine.futures;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.ExpiryRule;
import io.levelwire.codecs.sbe.FuturesIndexDecoder;
import io.levelwire.codecs.sbe.FuturesIndexEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.RollKind;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.definition.DatedTerms;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.engine.version.RuleChange;
import java.time.Month;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An index on a rolling position in futures.
 *
 * @param spot whether it follows the price level of the contracts, jumps at a roll included, and not their return
 * @param twap null if it closes on settlement prices
 * @param reweightMonths the months whose roll also moves to new production weights
 * @param closesOnLastTrade whether a contract without a settlement price at the cut-off takes the day's last trade
 * @param rollCalendar in which rolls and expiries are counted; empty for the index's own
 * @param priceRule for the live level alone
 */
public record FuturesDefinition(
        IndexTerms terms,
        List<CommodityLeg> legs,
        RollRule roll,
        boolean spot,
        @Nullable TwapWindow twap,
        Set<Month> reweightMonths,
        boolean closesOnLastTrade,
        String rollCalendar,
        PriceRule priceRule)
        implements IndexDefinition {
    /** Each leg can hold two contracts, and all of them must fit one {@code RollWeights} message. */
    private static final int MAX_LEGS = 8;

    public FuturesDefinition {
        terms.requiredBaseLevel();
        rollCalendar = rollCalendar.isEmpty() ? "" : InputFields.name("roll_calendar", rollCalendar);
        terms.requireSuits(InputFields.known(priceRule));
        legs = List.copyOf(legs);
        reweightMonths = Set.copyOf(reweightMonths);
        require(!legs.isEmpty() && legs.size() <= MAX_LEGS, "a futures index takes from 1 to 8 legs");
        require(
                legs.stream().map(leg -> leg.chain().root()).distinct().count() == legs.size(),
                "two legs have the same root");
        require(twap == null || twap.toSecond() <= terms.hours().closeSecond(), "twap_to is after the close");
        for (DatedTerms change : terms.changes()) {
            require(
                    twap == null || twap.toSecond() <= change.hours().closeSecond(),
                    "twap_to is after the close from " + change.from());
        }
        if (legs.stream().anyMatch(leg -> !leg.supply().isEmpty())) {
            require(
                    roll instanceof RollRule.Steps && !reweightMonths.isEmpty(),
                    "legs with a supply need roll_after and reweight_months");
            for (CommodityLeg leg : legs) {
                require(
                        reweightMonths.stream().allMatch(leg.chain()::delivers),
                        "each of reweight_months must be a month of the chain");
            }
        }
    }

    /** Creates the index from the engine's reference data, or throws {@link RefusalException}. */
    public Index create(EngineContext context) {
        FuturesIndex index = new FuturesIndex(this, context);
        index.requireUnexpired();
        return index;
    }

    /** Creates the index for a snapshot to fill. Its listings may have changed since it was defined. */
    public Index recreate(EngineContext context) {
        return new FuturesIndex(this, context);
    }

    /** Returns the name of the calendar in which its rolls and expiries are counted. */
    public String countingCalendar() {
        return rollCalendar.isEmpty() ? terms.hours().calendar() : rollCalendar;
    }

    /** Tells whether a symbol is that of a contract whose last trading day only its listing gives. */
    public boolean needsListingOf(String symbol) {
        return legs.stream().map(CommodityLeg::chain).anyMatch(chain -> chain.isListed() && chain.names(symbol));
    }

    public List<RollSchedule> schedules(Supplier<TradingCalendar> scheduled, InstrumentRegistry instruments) {
        return legs.stream()
                .map(leg -> new RollSchedule(leg.chain(), roll, scheduled, instruments))
                .toList();
    }

    public static FuturesDefinition decode(InputMessage message, EngineVersion version) {
        return message.read(new FuturesIndexDecoder(), in -> {
            List<CommodityLeg> legs = new ArrayList<>();
            for (FuturesIndexDecoder.LegsDecoder leg : in.legs()) {
                legs.add(new CommodityLeg(
                        new ContractChain(leg.root(), leg.months(), expiry(leg.expiry(), message)), leg.supply()));
            }
            List<Integer> days = new ArrayList<>();
            in.rollAfter().forEach(entry -> days.add((int) entry.businessDays()));
            RollRule roll =
                    switch (InputFields.known(in.roll())) {
                        case DAILY ->
                            in.dailyRollEnds() == FuturesIndexDecoder.dailyRollEndsNullValue()
                                    ? new RollRule.Daily()
                                    : new RollRule.Daily(in.dailyRollEnds());
                        case NONE -> new RollRule.None(YearMonth.from(InputFields.date(in.delivery())));
                        default -> new RollRule.Steps(days);
                    };
            TwapWindow twap = in.twapToSecond() == 0 ? null : new TwapWindow(in.twapFromSecond(), in.twapToSecond());
            return new FuturesDefinition(
                    IndexTerms.decode(message, in::wrapTerms),
                    legs,
                    roll,
                    InputFields.flag(in.spot()),
                    twap,
                    InputFields.months(in.reweightMonths()),
                    InputFields.optionalFlag(in.closesOnLastTrade()),
                    in.rollCalendar(),
                    priceRule(in.priceRule(), version));
        });
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        FuturesIndexEncoder out = new FuturesIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        out.roll(
                roll instanceof RollRule.Steps
                        ? RollKind.STEPS
                        : roll instanceof RollRule.Daily ? RollKind.DAILY : RollKind.NONE);
        out.delivery(InputFields.epochDay(
                roll instanceof RollRule.None none ? none.delivery().atDay(1) : null));
        out.spot(InputFields.flag(spot)).reweightMonths(InputFields.bits(reweightMonths));
        out.dailyRollEnds(
                roll instanceof RollRule.Daily daily
                        ? (short) daily.daysBefore()
                        : FuturesIndexEncoder.dailyRollEndsNullValue());
        out.closesOnLastTrade(InputFields.flag(closesOnLastTrade))
                .rollCalendar(rollCalendar)
                .priceRule(priceRule);
        out.twapFromSecond(twap == null ? 0 : twap.fromSecond()).twapToSecond(twap == null ? 0 : twap.toSecond());
        FuturesIndexEncoder.LegsEncoder legsOut = out.legsCount(legs.size());
        legs.forEach(leg -> legsOut.next()
                .root(leg.chain().root())
                .months(leg.chain().months())
                .expiry(leg.chain().expiry())
                .supply(leg.supply()));
        List<Integer> days = roll instanceof RollRule.Steps steps ? steps.daysBefore() : List.of();
        FuturesIndexEncoder.RollAfterEncoder daysOut = out.rollAfterCount(days.size());
        days.forEach(day -> daysOut.next().businessDays(day.shortValue()));
        byte[] nested = terms.toBytes();
        return out.putTerms(nested, 0, nested.length).limit();
    }

    private static PriceRule priceRule(PriceRule rule, EngineVersion version) {
        if (rule == PriceRule.NULL_VAL || rule == PriceRule.LAST) {
            return PriceRule.LAST;
        }
        return version.has(RuleChange.BID_AND_ASK_LEVELS) ? rule : PriceRule.SBE_UNKNOWN;
    }

    /** The first schema has three rules, and an engine that follows it knows no others. */
    private static ExpiryRule expiry(ExpiryRule rule, InputMessage message) {
        boolean isLater = rule == ExpiryRule.VIX || rule == ExpiryRule.LISTED;
        return isLater && message.layout().version() == 0 ? ExpiryRule.SBE_UNKNOWN : rule;
    }

    @Override
    public boolean closesOnTicks() {
        return twap != null || closesOnLastTrade();
    }
}
