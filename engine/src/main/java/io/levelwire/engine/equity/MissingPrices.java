package io.levelwire.engine.equity;

import io.levelwire.engine.equity.basket.BasketHoldings;
import io.levelwire.engine.equity.basket.BasketShares;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.MissingClose;
import io.levelwire.engine.index.AwaitedPrices;
import io.levelwire.engine.index.OldPrices;
import io.levelwire.engine.output.NameList;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** Tells an operator which prices an equity index's close lacks, or has had to do without. */
record MissingPrices(CloseContext closing, BasketMaintenance maintenance) {
    private static final int PAIRS_NAMED = 4;

    /** Notes what is missing for the basket, for the composition that is due, and for the night's actions. */
    void listAwaited(NightInputs night, AwaitedPrices awaited) {
        LocalDate day = closing.day();
        BasketShares shares = maintenance.holdings().shares();
        // An addition is the likeliest to be mistyped.
        Scheduled<Composition> due = maintenance.dueComposition(day);
        if (due != null
                && awaited.isFirstVisit(
                        day,
                        List.of(
                                due.serial(),
                                closing.index().terms().currency(),
                                closing.index().prices().fixing()))) {
            list(
                    closing.constituentsOf(due.item()).stream()
                            .map(constituent -> closing.instrument(constituent.symbol()))
                            .toList(),
                    awaited);
        }
        list(night.additions(), awaited);
        night.conversions().forEach(conversion -> awaited.addIfMissing(day, conversion, instruments()));
        if (awaited.isFirstVisit(day, shares)) {
            for (int row = 0; row < shares.size(); row++) {
                awaited.addIfMissing(day, shares.instrument(row));
            }
        }
        listFixings(shares.currencies(instruments()).firsts(), awaited);
    }

    /** Returns a clause for each kind of old input in the holdings, which have just priced the close. */
    List<String> describeOldInputs() {
        BasketHoldings holdings = maintenance.holdings();
        List<String> clauses = new ArrayList<>();
        describe(OldPrices.carried(), row -> !holdings.priceDate(row).equals(closing.day()), clauses);
        if (closing.index().prices().missingClose() != MissingClose.CARRIED) {
            describe(
                    OldPrices.lastOfTheDay(),
                    row -> holdings.priceDate(row).equals(closing.day())
                            && !holdings.shares().instrument(row).hasClose(closing.day()),
                    clauses);
        }
        NameList pairs = new NameList(PAIRS_NAMED);
        for (Instrument first : holdings.shares().currencies(instruments()).firsts()) {
            FxConversion conversion = closing.index().conversion(first);
            if (!conversion.required(closing.day(), instruments()).date().equals(closing.day())) {
                pairs.add(conversion.asQuoted(closing.day(), instruments()).pair());
            }
        }
        if (pairs.count() > 0) {
            clauses.add("it uses an earlier day's " + pairs);
        }
        return clauses;
    }

    private void describe(OldPrices old, IntPredicate isOld, List<String> clauses) {
        BasketHoldings holdings = maintenance.holdings();
        BitSet rows = new BitSet();
        for (int row = 0; row < holdings.shares().size(); row++) {
            if (isOld.test(row)) {
                rows.set(row);
                old.add(holdings.shares().instrument(row).symbol());
            }
        }
        old.describe(() -> closing.valuation().values(holdings).weight(rows), clauses);
    }

    private void list(List<Instrument> constituents, AwaitedPrices awaited) {
        constituents.forEach(instrument -> awaited.addIfMissing(closing.day(), instrument));
        listFixings(constituents, awaited);
    }

    private void listFixings(List<Instrument> constituents, AwaitedPrices awaited) {
        Set<String> asked = new HashSet<>();
        for (Instrument instrument : constituents) {
            if (asked.add(instrument.listing().currency())) {
                awaited.addIfMissing(closing.day(), closing.index().conversion(instrument), instruments());
            }
        }
    }

    private InstrumentRegistry instruments() {
        return closing.context().instruments();
    }
}
