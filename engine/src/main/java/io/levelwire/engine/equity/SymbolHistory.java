package io.levelwire.engine.equity;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.Listing;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The changes of symbol on file. A row names a company by its symbol on the row's date, or by one that it has given up
 * and that nothing else has taken since. This tells what the company is called on another day.
 */
final class SymbolHistory {
    private final InstrumentRegistry instruments;

    /** By ex-date, and then in the order delivered. */
    private final List<CorporateAction> changes = new ArrayList<>();

    /** The old and new symbols of every change. */
    private final Set<String> symbols = new HashSet<>();

    SymbolHistory(InstrumentRegistry instruments) {
        this.instruments = instruments;
    }

    /** Notes an action if it is a change of symbol. */
    void add(CorporateAction action) {
        if (action.type() == ActionType.RENAME) {
            changes.add(action);
            changes.sort(Comparator.comparing(CorporateAction::exDate));
            symbols.add(action.symbol());
            symbols.add(action.terms().other());
        }
    }

    void removeIf(Predicate<CorporateAction> isWithdrawn) {
        if (changes.removeIf(isWithdrawn)) {
            symbols.clear();
            changes.forEach(change ->
                    Collections.addAll(symbols, change.symbol(), change.terms().other()));
        }
    }

    boolean isEmpty() {
        return changes.isEmpty();
    }

    /** Tells whether any change is from or to a symbol. */
    boolean involves(String symbol) {
        return symbols.contains(symbol);
    }

    /** Returns the symbol on a day of the company that a row of a date names. */
    String on(LocalDate day, String symbol, LocalDate named, String basket) {
        if (!involves(symbol)) {
            return symbol;
        }
        String current = symbol;
        boolean isFollowed = false;
        for (int i = 0; i < changes.size() && !changes.get(i).exDate().isAfter(day); i++) {
            CorporateAction change = changes.get(i);
            if (change.symbol().equals(current)
                    && change.appliesTo(basket)
                    && (isFollowed || change.exDate().isAfter(named) || !isTakenAgain(i, named, basket))) {
                current = change.terms().other();
                isFollowed = true;
            }
        }
        return current;
    }

    /** Returns the symbol on an earlier day of the company that has one on a later day. */
    String formerly(LocalDate earlier, String symbol, LocalDate later, String basket) {
        String former = symbol;
        for (int i = involves(symbol) ? changes.size() - 1 : -1; i >= 0; i--) {
            CorporateAction change = changes.get(i);
            if (leadsTo(change, former, later, basket) && change.exDate().isAfter(earlier)) {
                former = change.symbol();
            }
        }
        return former;
    }

    /**
     * Returns a company's latest close up to a day, under whichever symbol it then had.
     *
     * @param named the date on which it has this symbol
     */
    @Nullable
    ClosingPrice closeOnOrBefore(LocalDate day, Instrument instrument, LocalDate named, String basket) {
        String symbol = instrument.symbol();
        ClosingPrice close = instrument.closeOnOrBefore(day);
        for (int i = involves(symbol) ? changes.size() - 1 : -1; i >= 0; i--) {
            CorporateAction change = changes.get(i);
            if (leadsTo(change, symbol, named, basket)
                    && (close == null || close.date().isBefore(change.exDate()))) {
                symbol = change.symbol();
                LocalDate last =
                        change.exDate().isAfter(day) ? day : change.exDate().minusDays(1);
                // A vendor may have put the whole history under the new symbol.
                close = ClosingPrice.later(instruments.get(symbol).closeOnOrBefore(last), close);
            }
        }
        return close;
    }

    /** Returns a listing with the currency and country that it lacks, taken from the company's former symbol. */
    Listing completed(Listing listing) {
        Listing result = listing;
        for (int i = involves(listing.symbol()) ? changes.size() - 1 : -1; i >= 0; i--) {
            if (changes.get(i).terms().other().equals(listing.symbol())) {
                result = result.completedBy(
                        instruments.get(changes.get(i).symbol()).listing());
            }
        }
        return result;
    }

    /** Completes the listing of each new symbol, oldest change first, but for those that are in use. */
    void passOnListings(Predicate<String> isInUse) {
        for (CorporateAction change : changes) {
            Listing listing = instruments.get(change.terms().other()).listing();
            if (listing.currency().isEmpty() || listing.country().isEmpty()) {
                passOn(instruments.get(change.symbol()).listing(), listing, isInUse);
            }
        }
    }

    private void passOn(Listing former, Listing listing, Predicate<String> isInUse) {
        Listing merged = listing.completedBy(former);
        if (!merged.equals(listing) && !isInUse.test(listing.symbol())) {
            instruments.list(merged);
        }
    }

    /** Tells whether the symbol that a change gave up has had a close since, or gone to another company, by a date. */
    private boolean isTakenAgain(int place, LocalDate date, String basket) {
        CorporateAction change = changes.get(place);
        // A vendor may repeat the old symbol on the day of the change.
        ClosingPrice close = instruments.get(change.symbol()).closeOnOrBefore(date);
        return (close != null && close.date().isAfter(change.exDate()))
                || changes.stream().skip(place + 1L).anyMatch(later -> leadsTo(later, change.symbol(), date, basket));
    }

    private static boolean leadsTo(CorporateAction change, String symbol, LocalDate by, String basket) {
        return change.terms().other().equals(symbol) && !change.exDate().isAfter(by) && change.appliesTo(basket);
    }
}
