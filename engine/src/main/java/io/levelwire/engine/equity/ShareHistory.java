package io.levelwire.engine.equity;

import io.levelwire.engine.input.Refused;
import io.levelwire.engine.price.Close;
import io.levelwire.engine.price.Instrument;
import io.levelwire.engine.price.Instruments;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Brings a composition by shares from its own date to a later one, through the actions between them. */
final class ShareHistory {
    private final EquityDefinition index;
    private final Instruments instruments;
    private final Portfolio portfolio;
    private final LocalDate day;
    private final ExDay exDay;
    private LocalDate exDate = LocalDate.MIN;

    private ShareHistory(EquityDefinition index, Instruments instruments, Portfolio portfolio, LocalDate day) {
        this.index = index;
        this.instruments = instruments;
        this.portfolio = portfolio;
        this.day = day;
        exDay = new ExDay(index);
    }

    /** Returns the composition's holdings as of a day's close. Their prices are for the caller to set. */
    static Portfolio of(
            Composition composition, LocalDate day, EquityDefinition index, Baskets baskets, Instruments instruments) {
        List<Holding> holdings = new ArrayList<>();
        for (Composition.Member member : composition.members()) {
            Holding holding = new Holding(instruments.get(member.symbol()), member.amount());
            holding.freeFloat = index.roundings().freeFloatOf(member.freeFloat());
            holding.capFactor = index.roundings().capFactorOf(member.capFactor());
            holdings.add(holding);
        }
        ShareHistory history = new ShareHistory(index, instruments, new Portfolio(false, holdings), day);
        for (Filed<Action> filed : baskets.actionsByDate(index.basket(), composition.asOf(), day)) {
            try {
                history.apply(filed.item());
            } catch (Refused cannotBeRight) {
                // It changes nothing here, as it would have changed nothing for a member.
            }
        }
        return history.portfolio;
    }

    EquityDefinition index() {
        return index;
    }

    Portfolio portfolio() {
        return portfolio;
    }

    Instrument instrument(String symbol) {
        return instruments.get(symbol);
    }

    /** Whether rights are taken up depends on the price before them; if that is unknown, the later one stands in. */
    void distribute(Distribution event, Holding holding) {
        Close before = holding.instrument.closeOnOrBefore(exDate.minusDays(1));
        Close close = before != null ? before : holding.instrument.closeOnOrBefore(day);
        if (close != null && !close.date().equals(holding.priceDate)) {
            holding.adjustments = List.of();
            holding.setClose(close);
        }
        if (!(event instanceof Distribution.Cash)) {
            exDay.apply(event, holding, exDate);
        }
    }

    private void apply(Action action) {
        Holding holding = portfolio.get(action.symbol());
        if (holding != null) {
            exDate = action.exDate();
            Event event = action.event();
            event.applyToShares(this, holding);
            if (event instanceof SpinOff) {
                exDay.interrupt(action.symbol());
            }
        }
    }
}
