package io.levelwire.engine.futures;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One futures contract. It has three symbols: {@code ESH2024} always, and {@code ESH24} and {@code ESH4} on the dates
 * when it is the first such contract not yet expired.
 */
public final class FuturesContract {
    /** A short symbol, and the day after which it refers to this contract. */
    private record Name(Instrument instrument, LocalDate after) {}

    private final YearMonth month;
    private final LocalDate lastTrade;
    private final Instrument root;
    private final Instrument instrument;
    private final List<Name> shortNames = new ArrayList<>();

    /** If {@code known} is null, the last trading day comes from the listing, else from the expiry rule. */
    FuturesContract(
            ContractChain chain,
            YearMonth month,
            TradingCalendar calendar,
            InstrumentRegistry instruments,
            @Nullable LocalDate known) {
        this.month = month;
        root = instruments.get(chain.root());
        instrument = instruments.get(chain.symbol(month, 4));
        shortNames.add(new Name(instruments.get(chain.symbol(month, 2)), LocalDate.MIN));
        Instrument oneDigit = instruments.get(chain.symbol(month, 1));
        LocalDate given = known != null ? known : chain.listedLastTrade(month, instruments);
        lastTrade = given != null ? given : chain.lastTrade(month, calendar);
        shortNames.add(new Name(oneDigit, lastTradeOfNamesake(chain, calendar, instruments)));
    }

    /** Returns the last trading day of the contract ten years earlier, which has the same one-digit symbol. */
    private LocalDate lastTradeOfNamesake(
            ContractChain chain, TradingCalendar calendar, InstrumentRegistry instruments) {
        YearMonth earlier = month.minusYears(10);
        if (chain.isListed()) {
            LocalDate listed = chain.listedLastTrade(earlier, instruments);
            // Unlisted, it has expired by the latest day that a listing could give it.
            return listed != null
                    ? listed
                    : earlier.plusMonths(ContractChain.MAX_MONTHS_APART).atEndOfMonth();
        }
        return calendar.knows(earlier.atDay(1)) ? chain.lastTrade(earlier, calendar) : earlier.atEndOfMonth();
    }

    /** Returns the symbol with the full year. */
    public String symbol() {
        return instrument.symbol();
    }

    public LocalDate lastTrade() {
        return lastTrade;
    }

    YearMonth month() {
        return month;
    }

    long key() {
        return instrument.key();
    }

    /** Returns the keys of the short symbols that refer to this contract on a day. */
    LongStream aliasesOn(LocalDate day) {
        return shortNames.stream()
                .filter(name -> means(name, day))
                .mapToLong(name -> name.instrument().key());
    }

    /** Returns its latest settlement up to a day, under any of its symbols. */
    @Nullable
    ClosingPrice settlement(LocalDate day) {
        ClosingPrice latest = instrument.closeOnOrBefore(day);
        for (Name name : shortNames) {
            ClosingPrice close = name.instrument().closeOnOrBefore(day.isAfter(lastTrade) ? lastTrade : day);
            latest = ClosingPrice.later(latest, close != null && means(name, close.date()) ? close : null);
        }
        return latest;
    }

    /** Tells whether a day is marked as disrupted for its root, or under any of its symbols. */
    boolean isDisrupted(LocalDate day) {
        return root.isDisrupted(day)
                || instrument.isDisrupted(day)
                || shortNames.stream()
                        .anyMatch(name -> means(name, day) && name.instrument().isDisrupted(day));
    }

    private boolean means(Name name, LocalDate day) {
        return day.isAfter(name.after()) && !day.isAfter(lastTrade);
    }
}
