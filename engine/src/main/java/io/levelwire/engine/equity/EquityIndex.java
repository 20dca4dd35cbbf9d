package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.DecimalMath.over;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.equity.basket.BasketCurrencies;
import io.levelwire.engine.equity.basket.BasketHoldings;
import io.levelwire.engine.equity.basket.BasketShares;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.series.BasketValuation;
import io.levelwire.engine.equity.series.DividendPolicy;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.equity.series.MissingClose;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.index.AwaitedPrices;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.PriceExposure;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.pricing.CurrencyLeg;
import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.pricing.LevelChangeListener;
import io.levelwire.engine.pricing.LiveFx;
import io.levelwire.engine.pricing.LiveLevel;
import io.levelwire.engine.pricing.OpeningBasket;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Level = M / D, where M = Σ price × index shares × FX. Its {@link BasketMaintenance} maintains the shares and D. */
public final class EquityIndex extends Index implements BasketSchedule.Follower {

    private final BasketSchedule baskets;
    private final BasketMaintenance maintenance;
    private EquityDefinition definition;

    /** The last close's factor for each currency of the day's basket. */
    private Map<String, BigDecimal> openingFx = Map.of();

    /** The day's ticks, kept until its close if that may fall back on them. */
    private @Nullable IntradayState intraday;

    /** The place in the due composition whose close was last found missing. */
    private int awaitedAddition;

    /** Resolves a definition against the reference data, or throws {@link RefusalException}. */
    public EquityIndex(EquityDefinition definition, EngineContext context, BasketSchedule baskets) {
        super(definition.interned(baskets.shared().interner()), context);
        this.definition = (EquityDefinition) definition();
        this.baskets = baskets;
        if (!definition.phasing().calendar().isEmpty()) {
            context.calendars().calendar(definition.phasing().calendar());
        }
        maintenance = new BasketMaintenance(
                this.definition,
                baskets,
                new ConstituentPublisher(context.outputs(), key(), this.definition),
                this::report);
        baskets.register(this);
    }

    @Override
    public String basket() {
        return definition.basket();
    }

    @Override
    public boolean needsEarlierComposition() {
        return definition.divisor() != null;
    }

    @Override
    public boolean holds(String symbol) {
        return maintenance.holdings().shares().holds(symbol);
    }

    @Override
    public boolean hasClosed(LocalDate day) {
        OfficialClose close = lastClose();
        return close != null && !day.isAfter(close.date());
    }

    @Override
    public boolean hasApplied(LocalDate exDate) {
        return maintenance.hasApplied(exDate);
    }

    /** Tells whether a policy differs from its own only in withholding rates that it has not yet had occasion to use. */
    public boolean canTake(DividendPolicy other) {
        LocalDate applied = maintenance.appliedThrough();
        return lastClose() == null
                || other.through(applied).equals(definition.dividends().through(applied));
    }

    /** Passes each rebalance and action that it applies from now on to a listener. */
    public void setMaintenanceListener(MaintenanceListener listener) {
        maintenance.setListener(listener);
    }

    /** Returns the last ex-date whose actions it has applied. */
    public LocalDate appliedThrough() {
        return maintenance.appliedThrough();
    }

    @Override
    protected void onTermsChange() {
        definition = ((EquityDefinition) definition())
                .withTerms(terms)
                .interned(baskets.shared().interner());
        maintenance.redefine(definition);
    }

    @Override
    protected int constituentCount() {
        return maintenance.holdings().shares().size();
    }

    @Override
    protected void prepare(TradingDay day) {
        OfficialClose close = lastClose();
        if (close != null) {
            maintenance.takeCloses(day.date().minusDays(1), context.instruments());
            fixOpening(close.date());
        }
    }

    @Override
    protected @Nullable LiveLevel build(IntradayState intraday, @Nullable LevelChangeListener listener) {
        if (lastClose() == null || context.closesOnly()) {
            return null;
        }
        this.intraday = definition.prices().missingClose() == MissingClose.CARRIED ? null : intraday;
        BasketHoldings holdings = maintenance.holdings();
        BasketCurrencies currencies =
                holdings.shares().currencies(context.instruments()).resolvedIn(terms.currency());
        List<CurrencyLeg> legs = new ArrayList<>();
        for (Instrument first : currencies.firsts()) {
            FxConversion conversion = definition.conversion(first);
            LiveFx fx = conversion.from().equals(conversion.to())
                    ? null
                    : intraday.fx(conversion, terms.cadence().maxAgeNs());
            legs.add(new CurrencyLeg(fx, openingFx.getOrDefault(conversion.from(), BigDecimal.ONE)));
        }
        OpeningBasket opening = new OpeningBasket(currencies.positions(), holdings.prices(), legs);
        return intraday.basket(definition.pricing(), opening, maintenance.divisor(), listener);
    }

    @Override
    protected boolean hasClosingInputs(LocalDate day) {
        InstrumentRegistry instruments = context.instruments();
        BasketShares shares = maintenance.holdings().shares();
        if (!shares.haveCloses(day, instruments)) {
            return false;
        }
        List<Instrument> additions = new ArrayList<>();
        CloseContext closing = closing(day);
        List<Composition.Constituent> due = dueConstituents(closing);
        if (!addIfClosed(due, day, additions)) {
            return false;
        }
        NightInputs night = nightInputs(closing, due);
        additions.addAll(night.additions());
        return (shares.size() > 0 || !additions.isEmpty())
                && additions.stream().allMatch(instrument -> instrument.hasClose(day))
                && areFixed(shares.currencies(instruments).firsts(), day)
                && areFixed(additions, day)
                && night.conversions().stream().allMatch(conversion -> conversion.isFixed(day, instruments));
    }

    @Override
    protected void listAwaited(LocalDate day, AwaitedPrices awaited) {
        CloseContext closing = closing(day);
        new MissingPrices(closing, maintenance).listAwaited(nightInputs(closing, dueConstituents(closing)), awaited);
    }

    @Override
    protected List<String> describeOldInputs(LocalDate day) {
        return new MissingPrices(closing(day), maintenance).describeOldInputs();
    }

    @Override
    protected BigDecimal rounded(BigDecimal price) {
        return DecimalMath.round(price, definition.pricing().decimals());
    }

    @Override
    protected @Nullable PriceExposure exposureTo(String symbol, IntradayState live) {
        return breakdownOfBasket().exposureTo(symbol, live);
    }

    @Override
    protected OfficialClose calculateClose(LocalDate day) {
        CloseContext closing = closing(day);
        baskets.noteClose(day);
        maintenance.takeCloses(day, context.instruments());
        boolean onTrades = intraday != null && maintenance.takeLastPrices(closing, intraday);
        intraday = null;
        BigDecimal level = lastClose() == null
                ? maintenance.launch(closing)
                : over(closing.valuation().value(maintenance.holdings()), maintenance.divisor());
        boolean carried = onTrades
                || closing.valuation().carriesFx()
                || !maintenance.holdings().isPricedOn(day);
        return new OfficialClose(day, level, maintenance.divisor(), carried ? Flags.CARRIED : 0);
    }

    @Override
    protected Map<String, BigDecimal> closingValues(LocalDate day) {
        BasketValuation valuation = closing(day).valuation();
        Map<String, BigDecimal> values = new TreeMap<>();
        maintenance.holdings().toList().forEach(holding -> values.put(holding.symbol(), valuation.value(holding)));
        return values;
    }

    @Override
    protected void afterClose(OfficialClose close, LocalDate nextDay) {
        maintenance.overnight(closing(close.date()), nextDay);
    }

    @Override
    protected void afterEnd() {
        intraday = null;
        maintenance.release();
        packLastComposition();
    }

    @Override
    protected boolean amend(OfficialClose close, LocalDate nextDay) {
        boolean amended = maintenance.amend(closing(close.date()), nextDay);
        if (amended) {
            fixOpening(close.date());
        }
        return amended;
    }

    @Override
    protected void saveState(StateWriter out) {
        maintenance.save(out.decimals(openingFx));
    }

    @Override
    protected void restoreState(StateReader in) {
        openingFx = shared(in.decimals());
        maintenance.restore(in, context.instruments());
        if (dueDay() == null) {
            packLastComposition();
        }
        noteLastClose();
    }

    @Override
    protected void saveCorrectableState(StateWriter out) {
        maintenance.saveCorrectableState(out.decimals(openingFx));
    }

    @Override
    protected void restoreCorrectableState(StateReader in, long input) {
        BigDecimal before = maintenance.divisor();
        noteLastClose();
        openingFx = shared(in.decimals());
        maintenance.restoreCorrectableState(in, context.instruments());
        maintenance.divisorHistory().addCorrection(dueDay(), before, maintenance.divisor(), input);
    }

    @Override
    protected void afterLaunch(OfficialClose close, LocalDate nextDay) {
        maintenance.markTakenThrough(close.date());
        afterCorrection(close, nextDay);
    }

    @Override
    protected void afterCorrection(OfficialClose close, LocalDate nextDay) {
        maintenance.publishOpening(nextDay, closing(close.date()).valuation());
    }

    @Override
    protected LevelTerms levelTerms(@Nullable IntradayState live, OfficialClose close) {
        return breakdownOfBasket().levelTerms(live, close.date());
    }

    @Override
    public void markActionsApplied() {
        maintenance.markActionsApplied();
    }

    @Override
    public void markCompositionsApplied() {
        OfficialClose close = lastClose();
        if (close != null) {
            maintenance.markCompositionsApplied(close.date());
        }
    }

    private BasketBreakdown breakdownOfBasket() {
        return new BasketBreakdown(definition, terms, maintenance, context.instruments());
    }

    private CloseContext closing(LocalDate day) {
        return CloseContext.of(definition, context, baskets, day);
    }

    private void fixOpening(LocalDate closeDay) {
        BasketValuation valuation = closing(closeDay).valuation();
        BasketHoldings holdings = maintenance.holdings();
        if (!holdings.pricesFit()) {
            // Of this fault and a missing fixing, the first in the basket is the one that is reported.
            for (Holding holding : holdings.toList()) {
                if (!ClosingPrice.fits(holding.price)) {
                    throw new RefusalException(
                            RefusalReason.OUT_OF_RANGE,
                            "the adjusted price of " + holding.symbol() + " is beyond 10,000,000");
                }
                valuation.fx(holding.instrument);
            }
        }
        Map<String, BigDecimal> factors = new TreeMap<>();
        for (Instrument first :
                holdings.shares().currencies(context.instruments()).firsts()) {
            factors.put(first.currencyOr(terms.currency()), valuation.fx(first));
        }
        openingFx = shared(factors);
    }

    private Map<String, BigDecimal> shared(Map<String, BigDecimal> factors) {
        return baskets.shared().interner().intern(factors);
    }

    @Override
    protected IndexDefinition interned(IndexDefinition amended) {
        return ((EquityDefinition) amended).interned(baskets.shared().interner());
    }

    private void packLastComposition() {
        OfficialClose close = lastClose();
        if (close != null) {
            baskets.pack(basket(), close.date());
        }
    }

    private void noteLastClose() {
        OfficialClose close = lastClose();
        if (close != null) {
            baskets.noteClose(close.date());
        }
    }

    /** Adds a composition's instruments to a list, unless one has no close of a day. That one is asked first next time. */
    private boolean addIfClosed(List<Composition.Constituent> constituents, LocalDate day, List<Instrument> additions) {
        InstrumentRegistry instruments = context.instruments();
        if (awaitedAddition < constituents.size()
                && !instruments.get(constituents.get(awaitedAddition).symbol()).hasClose(day)) {
            return false;
        }
        for (awaitedAddition = 0; awaitedAddition < constituents.size(); awaitedAddition++) {
            Instrument instrument =
                    instruments.get(constituents.get(awaitedAddition).symbol());
            if (!instrument.hasClose(day)) {
                return false;
            }
            additions.add(instrument);
        }
        return true;
    }

    private List<Composition.Constituent> dueConstituents(CloseContext closing) {
        Scheduled<Composition> due = maintenance.dueComposition(closing.day());
        return due == null ? List.of() : closing.constituentsOf(due.item());
    }

    private NightInputs nightInputs(CloseContext closing, List<Composition.Constituent> due) {
        LocalDate nextDay = Objects.requireNonNullElse(calendar().next(closing.day()), closing.day());
        return NightInputs.of(closing, maintenance.holdings().shares(), due, nextDay);
    }

    private boolean areFixed(List<Instrument> constituents, LocalDate day) {
        Set<String> asked = new HashSet<>();
        for (Instrument instrument : constituents) {
            if (asked.add(instrument.listing().currency())
                    && !definition.conversion(instrument).isFixed(day, context.instruments())) {
                return false;
            }
        }
        return true;
    }
}
