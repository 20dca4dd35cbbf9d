package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.Arithmetic.over;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.Makeup;
import io.levelwire.engine.index.Market;
import io.levelwire.engine.index.Settlement;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.live.Board;
import io.levelwire.engine.live.LiveFx;
import io.levelwire.engine.live.LiveLevel;
import io.levelwire.engine.live.Position;
import io.levelwire.engine.price.Close;
import io.levelwire.engine.price.Conversion;
import io.levelwire.engine.price.Instrument;
import io.levelwire.engine.price.Observation;
import io.levelwire.engine.state.StateIn;
import io.levelwire.engine.state.StateOut;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Level = M / D, where M = Σ price × index shares × FX. Its {@link Upkeep} sees to the shares and to D. */
final class EquityIndex extends Index {
    private final EquityDefinition definition;
    private final Baskets baskets;
    private final Upkeep upkeep;

    /** The last close's factor for each currency of the day's basket. */
    private Map<String, BigDecimal> openingFx = Map.of();

    /** The day's ticks, kept until its close if that may fall back on them. */
    private @Nullable Board board;

    EquityIndex(EquityDefinition definition, Market market, Baskets baskets) {
        super(definition, market);
        this.definition = definition;
        this.baskets = baskets;
        if (!definition.phasing().calendar().isEmpty()) {
            market.calendars().calendar(definition.phasing().calendar());
        }
        upkeep = new Upkeep(definition, baskets, new Disclosures(market.outputs(), key(), definition), this::report);
        baskets.register(this);
    }

    String basket() {
        return definition.basket();
    }

    boolean holds(String symbol) {
        return upkeep.portfolio().get(symbol) != null;
    }

    boolean hasClosed(LocalDate day) {
        Settlement close = lastClose();
        return close != null && !day.isAfter(close.date());
    }

    boolean hasApplied(LocalDate exDate) {
        return upkeep.hasApplied(exDate);
    }

    @Override
    protected void prepare(TradingDay day) {
        Settlement close = lastClose();
        if (close != null) {
            takeCloses(day.date().minusDays(1));
            fixOpening(close.date());
        }
    }

    @Override
    protected @Nullable LiveLevel build(Board board, @Nullable Runnable watcher) {
        if (lastClose() == null) {
            return null;
        }
        this.board = definition.prices().closesOnLastTrade() ? board : null;
        List<Position> positions = new ArrayList<>();
        for (Holding holding : upkeep.portfolio()) {
            Conversion conversion = definition.conversion(holding.instrument);
            LiveFx fx = conversion.from().equals(conversion.to())
                    ? null
                    : board.fx(conversion, terms.cadence().maxAgeNs());
            positions.add(new Position(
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
        Filed<Composition> due = upkeep.dueComposition(day);
        Stream<String> joiners = Stream.concat(
                due == null ? Stream.empty() : due.item().members().stream().map(Composition.Member::symbol),
                baskets
                        .actions(
                                definition.basket(),
                                day,
                                Objects.requireNonNullElse(calendar().next(day), day))
                        .stream()
                        .map(Filed::item)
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
    protected Settlement settle(LocalDate day) {
        Closing closing = closing(day);
        baskets.noteClose();
        takeCloses(day);
        boolean onTrades = takeLastTrades(day);
        BigDecimal level = lastClose() == null
                ? upkeep.launch(closing)
                : over(closing.valuation().value(upkeep.portfolio()), upkeep.divisor());
        boolean carried = onTrades
                || closing.valuation().carriesFx()
                || upkeep.portfolio().stream().anyMatch(holding -> !holding.priceDate.equals(day));
        return new Settlement(day, level, upkeep.divisor(), carried ? Flags.CARRIED : 0);
    }

    @Override
    protected Map<String, BigDecimal> closingValues(LocalDate day) {
        Valuation valuation = closing(day).valuation();
        Map<String, BigDecimal> values = new TreeMap<>();
        upkeep.portfolio().forEach(holding -> values.put(holding.symbol(), valuation.value(holding)));
        return values;
    }

    @Override
    protected void afterClose(Settlement close, LocalDate nextDay) {
        upkeep.overnight(closing(close.date()), nextDay);
    }

    @Override
    protected boolean amend(Settlement close, LocalDate nextDay) {
        boolean amended = upkeep.amend(closing(close.date()), nextDay);
        if (amended) {
            fixOpening(close.date());
        }
        return amended;
    }

    @Override
    protected void saveState(StateOut out) {
        upkeep.save(out.decimals(openingFx));
    }

    @Override
    protected void restoreState(StateIn in) {
        openingFx = in.decimals();
        upkeep.restore(in, market.instruments());
        if (lastClose() != null) {
            baskets.noteClose();
        }
    }

    @Override
    protected void saveChain(StateOut out) {
        upkeep.saveChain(out.decimals(openingFx));
    }

    @Override
    protected void restoreChain(StateIn in) {
        BigDecimal before = upkeep.divisor();
        openingFx = in.decimals();
        upkeep.restoreChain(in, market.instruments());
        upkeep.recollection()
                .addCorrection(
                        dueDay(), before, upkeep.divisor(), market.outputs().input());
    }

    @Override
    protected void afterCorrection(Settlement close, LocalDate nextDay) {
        upkeep.publishOpening(nextDay, closing(close.date()).valuation());
    }

    @Override
    protected Makeup makeup(@Nullable Board live, Settlement close) {
        List<Makeup.Part> parts = new ArrayList<>();
        for (Holding holding : upkeep.portfolio()) {
            Observation price = holding.observation();
            Observation fx = fx(definition.conversion(holding.instrument), live, close.date());
            parts.add(new Makeup.Part(
                    holding.indexShares(),
                    live == null ? price : live.observation(definition.pricing(), holding.instrument.key(), price),
                    fx,
                    null));
        }
        return new Makeup(
                Makeup.Kind.EQUITY,
                parts,
                upkeep.divisor(),
                upkeep.recollection().changes(),
                upkeep.recollection().events());
    }

    void passOverActions() {
        upkeep.passOverActions();
    }

    private @Nullable Observation fx(Conversion conversion, @Nullable Board live, LocalDate closeDay) {
        if (conversion.from().equals(conversion.to())) {
            return null;
        }
        LocalDate day = live == null ? closeDay : live.day().date().minusDays(1);
        Observation fixing = Observation.of(conversion.pair(), conversion.required(day, market.instruments()));
        return live == null
                ? fixing
                : live.fx(conversion, terms.cadence().maxAgeNs()).observation(fixing);
    }

    private Closing closing(LocalDate day) {
        return Closing.of(definition, market, baskets, day);
    }

    private void fixOpening(LocalDate closeDay) {
        Valuation valuation = closing(closeDay).valuation();
        Map<String, BigDecimal> factors = new TreeMap<>();
        for (Holding holding : upkeep.portfolio()) {
            if (!Close.fits(holding.price)) {
                throw new Refused(
                        RefusalReason.OUT_OF_RANGE,
                        "the adjusted price of " + holding.symbol() + " is beyond 10,000,000");
            }
            factors.put(holding.instrument.currencyOr(terms.currency()), valuation.fx(holding.instrument));
        }
        openingFx = factors;
    }

    private void takeCloses(LocalDate through) {
        for (Holding holding : upkeep.portfolio()) {
            Close close = holding.instrument.closeOnOrBefore(through);
            if (close != null && close.date().isAfter(holding.priceDate) && Instrument.isSharePrice(close.price())) {
                holding.setClose(rounded(close));
            }
        }
    }

    /** Closes the members that have no closing price on their last trade, and tells whether there were any. */
    private boolean takeLastTrades(LocalDate day) {
        Board ticks = board;
        board = null;
        boolean any = false;
        for (Holding holding : upkeep.portfolio()) {
            BigDecimal last = ticks == null || holding.priceDate.equals(day)
                    ? null
                    : ticks.lastTrade(definition.pricing(), holding.instrument.key());
            if (last != null) {
                holding.setClose(rounded(new Close(day, last)));
                any = true;
            }
        }
        return any;
    }

    private Close rounded(Close close) {
        int places = definition.roundings().price();
        return places == Arithmetic.UNROUNDED
                ? close
                : new Close(close.date(), Arithmetic.round(close.price(), places));
    }
}
