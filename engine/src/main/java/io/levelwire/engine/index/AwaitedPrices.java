package io.levelwire.engine.index;

import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.output.NameList;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Finds out which prices the indices whose trading has ended are waiting for. It looks at only so many
 * constituents, so that the core thread can afford it.
 */
public final class AwaitedPrices {
    /** How many constituents the core thread looks at, and how many symbols an output names. */
    private static final int CORE_WORK = 10_000;

    private static final int CORE_SYMBOLS = 12;
    private static final int INDICES_NAMED = 3;

    /** What is awaited for one day's closes. */
    private record Wait(NameList indices, Set<String> neverPriced, Set<String> late, Set<Object> baskets) {}

    private final Map<LocalDate, Wait> waits = new TreeMap<>();
    private final int symbolsNamed;
    private long workLeft;
    private boolean isPartial;

    /** Creates a search of about so many constituents, whose lines name so many symbols. */
    public AwaitedPrices(long work, int symbolsNamed) {
        workLeft = work;
        this.symbolsNamed = symbolsNamed;
    }

    /** Creates a search for an alarm or an answer. */
    public static AwaitedPrices forOutput() {
        return new AwaitedPrices(CORE_WORK, CORE_SYMBOLS);
    }

    /** Notes a price that a day's close lacks. One that has never come at all is likely mistyped, and is named first. */
    public void add(LocalDate day, String symbol, boolean wasEverPriced) {
        (wasEverPriced ? waitOf(day).late() : waitOf(day).neverPriced()).add(symbol);
    }

    /** Notes an instrument if it has no close of a day. */
    public void addIfMissing(LocalDate day, Instrument instrument) {
        workLeft--;
        if (!instrument.hasClose(day)) {
            add(day, instrument.symbol(), instrument.closeOnOrBefore(day) != null);
        }
    }

    /** Notes a conversion's pair if it has not been fixed on a day. */
    public void addIfMissing(LocalDate day, FxConversion fx, InstrumentRegistry instruments) {
        if (!fx.isFixed(day, instruments)) {
            add(
                    day,
                    fx.asQuoted(day, instruments).pair() + (fx.fixing().isEmpty() ? "" : "@" + fx.fixing()),
                    fx.on(day, instruments) != null);
        }
    }

    /** Tells whether a basket, which many series may share, has not yet been looked at for a day. */
    public boolean isFirstVisit(LocalDate day, Object basket) {
        return waitOf(day).baskets().add(basket);
    }

    /** Returns a line for each day whose closes are not all out. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        waits.forEach((day, wait) -> lines.add(line(day, wait)));
        return lines;
    }

    /** Tells whether it has had to leave an index out, after which it takes no more. */
    boolean isPartial() {
        return isPartial;
    }

    /** Tells whether any price is missing. An index may also be waiting for its slice, or for its underlying. */
    boolean isAnyMissing() {
        return waits.values().stream()
                .anyMatch(wait -> !wait.neverPriced().isEmpty() || !wait.late().isEmpty());
    }

    /** Looks at an index, if it is waiting for the close of a day up to the one whose trading has last ended. */
    void visit(Index index, LocalDate closedDay) {
        LocalDate day = index.dueDay;
        if (day == null || day.isAfter(closedDay)) {
            return;
        }
        if (workLeft <= 0) {
            isPartial = true;
            return;
        }
        waitOf(day).indices().add(index.terms.id());
        workLeft -= Index.OWN_WORK;
        try {
            index.listAwaited(day, this);
        } catch (RefusalException leftToTheClose) {
            // The close meets the same fault, and reports it.
        }
    }

    private String line(LocalDate day, Wait wait) {
        NameList symbols = new NameList(symbolsNamed);
        wait.neverPriced().forEach(symbol -> symbols.add(symbol + " (never priced)"));
        wait.late().forEach(symbols::add);
        String missing = symbols.count() == 0 ? "no price that is known to be missing" : symbols.toString();
        return "the close of " + day + " of " + wait.indices() + " awaits " + missing
                + (isPartial ? "; further indices wait too" : "");
    }

    private Wait waitOf(LocalDate day) {
        return waits.computeIfAbsent(
                day,
                key -> new Wait(
                        new NameList(INDICES_NAMED), new LinkedHashSet<>(), new LinkedHashSet<>(), new HashSet<>()));
    }
}
