package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.DecimalMath.over;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.pricing.LiveFx;
import io.levelwire.engine.pricing.LiveLevel;
import io.levelwire.engine.pricing.OpeningPosition;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Level = M / D, where M = Σ price × index shares × FX. Its {@link BasketMaintenance} sees to the shares and to D. */
final class EquityIndex extends Index {
    private final EquityDefinition definition;
    private final BasketSchedule baskets;
    private final BasketMaintenance upkeep;

    /** The last close's factor for each currency of the day's basket. */
    private Map<String, BigDecimal> openingFx = Map.of();

    /** The day's ticks, kept until its close if that may fall back on them. */
    private @Nullable IntradayState board;

    EquityIndex(EquityDefinition definition, EngineContext market, BasketSchedule baskets) {
        super(definition, market);
        this.definition = definition;
        this.baskets = baskets;
        if (!definition.phasing().calendar().isEmpty()) {
            market.calendars().calendar(definition.phasing().calendar());
        }
        upkeep = new BasketMaintenance(
                definition, baskets, new ConstituentPublisher(market.outputs(), key(), definition), this::report);
        baskets.register(this);
    }

    String basket() {
        return definition.basket();
    }

    boolean holds(String symbol) {
        return upkeep.portfolio().get(symbol) != null;
    }

    boolean hasClosed(LocalDate day) {
        OfficialClose close = lastClose();
        return close != null && !day.isAfter(close.date());
    }

    boolean hasApplied(LocalDate exDate) {
        return upkeep.hasApplied(exDate);
    }

    @Override
    protected void prepare(TradingDay day) {
        OfficialClose close = lastClose();
        if (close != null) {
            takeCloses(day.date().minusDays(1));
            fixOpening(close.date());
        }
    }

    @Override
    protected @Nullable LiveLevel build(IntradayState board, @Nullable Runnable watcher) {
        if (lastClose() == null) {
            return null;
        }
        this.board = definition.prices().closesOnLastTrade() ? board : null;
        List<OpeningPosition> positions = new ArrayList<>();
        for (Holding holding : upkeep.portfolio()) {
            FxConversion conversion = definition.conversion(holding.instrument);
            LiveFx fx = conversion.from().equals(conversion.to())
                    ? null
                    : board.fx(conversion, terms.cadence().maxAgeNs());
            positions.add(new OpeningPosition(
                    holding.instrument.key(),
                    holding.indexShares(),
                    holding.price,
                    fx,
                    openingFx.getOrDefault(conversion.from(), BigDecimal.ONE)));
        }
        return board.basket(definition.pricing(), positions, upkeep.divisor(), watcher);
    }

    @Override
    protected boolean hasClosingInputs(LocalDate day) {
        if (!upkeep.portfolio().stream().allMatch(holding -> holding.instrument.hasClose(day))) {
            return false;
        }
        Scheduled<Composition> due = upkeep.dueComposition(day);
        Stream<String> joiners = Stream.concat(
                due == null ? Stream.empty() : due.item().members().stream().map(Composition.Constituent::symbol),
                baskets
                        .actions(
                                definition.basket(),
                                day,
                                Objects.requireNonNullElse(calendar().next(day), day))
                        .stream()
                        .map(Scheduled::item)
                        .filter(action ->
                                action.event() instanceof Merger merger && merger.eligible() && holds(action.symbol()))
                        .map(action -> action.terms().other()));
        List<Instrument> needed = Stream.concat(
                        upkeep.portfolio().stream().map(holding -> holding.instrument),
                        joiners.map(market.instruments()::get))
                .toList();
        return !needed.isEmpty()
                && needed.stream().allMatch(instrument -> instrument.hasClose(day))
                && needed.stream()
                        .map(definition::conversion)
                        .distinct()
                        .allMatch(conversion -> conversion.isFixed(day, market.instruments()));
    }

    @Override
    protected OfficialClose settle(LocalDate day) {
        CloseContext closing = closing(day);
        baskets.noteClose();
        takeCloses(day);
        boolean onTrades = takeLastTrades(day);
        BigDecimal level = lastClose() == null
                ? upkeep.launch(closing)
                : over(closing.valuation().value(upkeep.portfolio()), upkeep.divisor());
        boolean carried = onTrades
                || closing.valuation().carriesFx()
                || upkeep.portfolio().stream().anyMatch(holding -> !holding.priceDate.equals(day));
        return new OfficialClose(day, level, upkeep.divisor(), carried ? Flags.CARRIED : 0);
    }

    @Override
    protected Map<String, BigDecimal> closingValues(LocalDate day) {
        BasketValuation valuation = closing(day).valuation();
        Map<String, BigDecimal> values = new TreeMap<>();
        upkeep.portfolio().forEach(holding -> values.put(holding.symbol(), valuation.value(holding)));
        return values;
    }

    @Override
    protected void afterClose(OfficialClose close, LocalDate nextDay) {
        upkeep.overnight(closing(close.date()), nextDay);
    }

    @Override
    protected boolean amend(OfficialClose close, LocalDate nextDay) {
        boolean amended = upkeep.amend(closing(close.date()), nextDay);
        if (amended) {
            fixOpening(close.date());
        }
        return amended;
    }

    @Override
    protected void saveState(StateWriter out) {
        upkeep.save(out.decimals(openingFx));
    }

    @Override
    protected void restoreState(StateReader in) {
        openingFx = in.decimals();
        upkeep.restore(in, market.instruments());
        if (lastClose() != null) {
            baskets.noteClose();
        }
    }

    @Override
    protected void saveChain(StateWriter out) {
        upkeep.saveChain(out.decimals(openingFx));
    }

    @Override
    protected void restoreChain(StateReader in) {
        BigDecimal before = upkeep.divisor();
        openingFx = in.decimals();
        upkeep.restoreChain(in, market.instruments());
        upkeep.recollection()
                .addCorrection(
                        dueDay(), before, upkeep.divisor(), market.outputs().input());
    }

    @Override
    protected void afterCorrection(OfficialClose close, LocalDate nextDay) {
        upkeep.publishOpening(nextDay, closing(close.date()).valuation());
    }

    @Override
    protected LevelTerms makeup(@Nullable IntradayState live, OfficialClose close) {
        List<LevelTerms.Term> parts = new ArrayList<>();
        for (Holding holding : upkeep.portfolio()) {
            PriceObservation price = holding.observation();
            PriceObservation fx = fx(definition.conversion(holding.instrument), live, close.date());
            parts.add(new LevelTerms.Term(
                    holding.indexShares(),
                    live == null ? price : live.observation(definition.pricing(), holding.instrument.key(), price),
                    fx,
                    null));
        }
        return new LevelTerms(
                LevelTerms.Kind.EQUITY,
                parts,
                upkeep.divisor(),
                upkeep.recollection().changes(),
                upkeep.recollection().events());
    }

    void passOverActions() {
        upkeep.passOverActions();
    }

    private @Nullable PriceObservation fx(FxConversion conversion, @Nullable IntradayState live, LocalDate closeDay) {
        if (conversion.from().equals(conversion.to())) {
            return null;
        }
        LocalDate day = live == null ? closeDay : live.day().date().minusDays(1);
        PriceObservation fixing =
                PriceObservation.of(conversion.pair(), conversion.required(day, market.instruments()));
        return live == null
                ? fixing
                : live.fx(conversion, terms.cadence().maxAgeNs()).observation(fixing);
    }

    private CloseContext closing(LocalDate day) {
        return CloseContext.of(definition, market, baskets, day);
    }

    private void fixOpening(LocalDate closeDay) {
        BasketValuation valuation = closing(closeDay).valuation();
        Map<String, BigDecimal> factors = new TreeMap<>();
        for (Holding holding : upkeep.portfolio()) {
            if (!ClosingPrice.fits(holding.price)) {
                throw new RefusalException(
                        RefusalReason.OUT_OF_RANGE,
                        "the adjusted price of " + holding.symbol() + " is beyond 10,000,000");
            }
            factors.put(holding.instrument.currencyOr(terms.currency()), valuation.fx(holding.instrument));
        }
        openingFx = factors;
    }

    private void takeCloses(LocalDate through) {
        for (Holding holding : upkeep.portfolio()) {
            ClosingPrice close = holding.instrument.closeOnOrBefore(through);
            if (close != null && close.date().isAfter(holding.priceDate) && Instrument.isSharePrice(close.price())) {
                holding.setClose(rounded(close));
            }
        }
    }

    /** Closes the members that have no closing price on their last trade, and tells whether there were any. */
    private boolean takeLastTrades(LocalDate day) {
        IntradayState ticks = board;
        board = null;
        boolean any = false;
        for (Holding holding : upkeep.portfolio()) {
            BigDecimal last = ticks == null || holding.priceDate.equals(day)
                    ? null
                    : ticks.lastTrade(definition.pricing(), holding.instrument.key());
            if (last != null) {
                holding.setClose(rounded(new ClosingPrice(day, last)));
                any = true;
            }
        }
        return any;
    }

    private ClosingPrice rounded(ClosingPrice close) {
        int places = definition.roundings().price();
        return places == DecimalMath.UNROUNDED
                ? close
                : new ClosingPrice(close.date(), DecimalMath.round(close.price(), places));
    }
}
