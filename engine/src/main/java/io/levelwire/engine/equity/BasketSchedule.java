package io.levelwire.engine.equity;

import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.basket.SharedWork;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.RuleChange;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The compositions and corporate actions that the engine has been given, by date. Indices look up their own. */
public final class BasketSchedule {
    /** An index on a basket, which decides whether an input comes too late. */
    interface Follower {
        IndexTerms terms();

        /** Returns null once it has ended. */
        @Nullable
        LocalDate dueDay();

        String basket();

        boolean holds(String symbol);

        /** Tells whether its base date's close is priced on the basket that was in force before it. */
        boolean needsEarlierComposition();

        boolean hasClosed(LocalDate day);

        boolean hasApplied(LocalDate exDate);

        void markActionsApplied();

        void markCompositionsApplied();
    }

    private final InstrumentRegistry instruments;
    private final SharedWork shared = new SharedWork();

    private final Map<String, List<Follower>> indicesByBasket = new HashMap<>();
    private final List<Follower> indices = new ArrayList<>();
    private final CompositionSchedule compositions = new CompositionSchedule();
    private final ActionSchedule actions;
    private final SymbolHistory symbols;
    private long serial;

    // No index has closed a later day, or applied a later ex-date. Most inputs are for later ones, and need no search.
    private LocalDate latestClose = LocalDate.MIN;
    private LocalDate latestApplied = LocalDate.MIN;

    public BasketSchedule(InstrumentRegistry instruments) {
        this.instruments = instruments;
        symbols = new SymbolHistory(instruments);
        actions = new ActionSchedule(symbols, shared.interner());
    }

    /** Tells whether this very composition is on file. */
    public boolean has(Composition composition) {
        Scheduled<Composition> scheduled = composition(composition.basket(), composition.date());
        return scheduled != null && scheduled.item().equals(composition);
    }

    /** Returns a basket's composition that is in force from the close of a date. */
    public Optional<Composition> compositionOn(String basket, LocalDate date) {
        return Optional.ofNullable(composition(basket, date)).map(Scheduled::item);
    }

    /** Returns the actions on file for an instrument and an ex-date. */
    public List<CorporateAction> actionsOf(String symbol, LocalDate exDate) {
        return actions.of(symbol, exDate);
    }

    /** Returns all the actions on file for an ex-date. */
    public List<CorporateAction> actionsOn(LocalDate exDate) {
        return actions.between(exDate.minusDays(1), exDate).map(Scheduled::item).toList();
    }

    /** Returns the actions on file that go ex after one date and up to another, each with the input that brought it. */
    public Map<CorporateAction, Long> inputsOfActions(LocalDate after, LocalDate through) {
        Map<CorporateAction, Long> inputs = new LinkedHashMap<>();
        actions.between(after, through).forEach(scheduled -> inputs.putIfAbsent(scheduled.item(), scheduled.input()));
        return inputs;
    }

    /** Refuses a composition whose close has passed for an index on its basket. */
    public void check(Composition composition) {
        refuseIfAny(
                indicesByBasket.getOrDefault(composition.basket(), List.of()),
                index -> index.hasClosed(composition.date()) && !precedes(composition.date(), index),
                "the close of " + composition.date() + " is out for ");
    }

    /** Refuses an action that contradicts its id, or whose ex-date has closed for an index that holds the instrument. */
    public void check(CorporateAction action) {
        CorporateAction first = actions.withId(action.id());
        if (first != null && !first.equals(action)) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT, "event " + action.id() + " was already delivered with other terms");
        }
        if (first == null && !action.exDate().isAfter(latestClose)) {
            refuseIfAny(
                    indices,
                    index -> index.hasClosed(action.exDate())
                            && !precedes(action.exDate().minusDays(1), index)
                            && action.appliesTo(index.basket())
                            && holds(index, action.symbol(), action.exDate()),
                    "the close of " + action.exDate() + " is out for ");
        }
    }

    /** Refuses a listing that would put a constituent in another currency, which would move a level. */
    public void check(Listing listing) {
        if (instruments.isShare(Symbols.key(listing.symbol()))) {
            Instrument instrument = instruments.get(listing.symbol());
            refuseIfAny(
                    instrument.listing().currency().equals(listing.currency()) ? List.of() : indices,
                    index -> index.holds(listing.symbol())
                            && !instrument
                                    .currencyOr(index.terms().currency())
                                    .equals(listing.currencyOr(index.terms().currency())),
                    listing.symbol() + " cannot change its currency while it is in ");
        }
    }

    /** Returns a listing with what it takes over from the company's former symbol. */
    public Listing completed(Listing listing) {
        return symbols.completed(listing);
    }

    /** Records a listing that has been checked. */
    public void list(Listing listing) {
        instruments.list(listing);
        if (symbols.involves(listing.symbol())) {
            passOnListings();
        }
    }

    /** Schedules a composition. A later one of the same date replaces it. */
    public void add(Composition composition, long input) {
        check(composition);
        instruments.checkRoom(composition.constituents().stream()
                .map(Composition.Constituent::symbol)
                .toList());
        List<Instrument> constituents = composition.constituents().stream()
                .map(constituent -> instruments.get(constituent.symbol()))
                .toList();
        constituents.forEach(Instrument::markAsShare);
        compositions.put(new Scheduled<>(composition, input, ++serial));
    }

    /** Schedules an action, unless it is a second delivery. */
    public void add(CorporateAction action, long input) {
        check(action);
        if (actions.withId(action.id()) == null) {
            accept(action, input);
        }
    }

    private void accept(CorporateAction action, long input) {
        Instrument instrument = instruments.get(action.symbol());
        if (!action.terms().other().isEmpty()) {
            instruments.get(action.terms().other()).markAsShare();
        }
        if (action.effect().needsPriceHistory()) {
            // A composition dated before it may be brought up to date long after, and will need the price of the eve.
            instrument.keepHistory();
        }
        actions.add(new Scheduled<>(action, input, ++serial));
        if (action.type() == ActionType.RENAME) {
            passOnListings();
        }
    }

    /** Refuses to withdraw an instrument's actions of an ex-date if there are none, or an index has applied them. */
    public void checkCancel(String symbol, LocalDate exDate) {
        require(!actionsOf(symbol, exDate).isEmpty(), symbol + " has no action on " + exDate);
        refuseIfAny(
                indices,
                index -> index.hasApplied(exDate) && holds(index, symbol, exDate),
                "the actions of " + exDate + " have been applied to ");
    }

    /** Withdraws an instrument's actions of an ex-date. */
    public void cancel(String symbol, LocalDate exDate) {
        actions.remove(symbol, exDate);
    }

    /** Returns every action on file, by ex-date and then in the order delivered. */
    public NavigableMap<LocalDate, List<CorporateAction>> actions() {
        return actions.all();
    }

    /** Replaces all the actions of an ex-date. An index that has passed that date does not apply them. */
    public void correct(LocalDate exDate, List<CorporateAction> corrected, long input) {
        List<Scheduled<CorporateAction>> before = actions.remove(exDate);
        for (CorporateAction action : corrected) {
            accept(
                    action,
                    before.stream()
                            .filter(scheduled -> scheduled.item().equals(action))
                            .mapToLong(Scheduled::input)
                            .findFirst()
                            .orElse(input));
        }
        indices.forEach(Follower::markActionsApplied);
    }

    /** Returns every composition on file, by basket and date. */
    public Stream<Composition> compositions() {
        return compositions.all().map(Scheduled::item);
    }

    /** Tells whether a basket has a composition of this very date. */
    public boolean hasComposition(String basket, LocalDate date) {
        return compositions.has(basket, date);
    }

    /**
     * Replaces a basket's composition of a date, or for null takes it back. An index that has closed that date does not apply it.
     *
     * @return the one that was on file
     */
    public @Nullable Composition correct(String basket, LocalDate date, @Nullable Composition right, long input) {
        Composition old = compositions.remove(basket, date);
        if (right != null) {
            right.constituents()
                    .forEach(
                            constituent -> instruments.get(constituent.symbol()).markAsShare());
            compositions.put(new Scheduled<>(right, input, ++serial));
        }
        indicesByBasket.getOrDefault(basket, List.of()).forEach(Follower::markCompositionsApplied);
        return old;
    }

    /** Tells whether any index has applied the actions of an ex-date. */
    public boolean isApplied(LocalDate exDate) {
        return !exDate.isAfter(latestApplied)
                && indices.stream().anyMatch(index -> index.dueDay() != null && index.hasApplied(exDate));
    }

    void register(Follower index) {
        indices.add(index);
        indicesByBasket
                .computeIfAbsent(index.basket(), name -> new ArrayList<>(1))
                .add(index);
    }

    SymbolHistory symbols() {
        return symbols;
    }

    SharedWork shared() {
        return shared;
    }

    void noteClose(LocalDate day) {
        latestClose = day.isAfter(latestClose) ? day : latestClose;
    }

    void noteApplied(LocalDate exDate) {
        latestApplied = exDate.isAfter(latestApplied) ? exDate : latestApplied;
    }

    /** Returns a basket's compositions that are in force after any close from one day through another. */
    public List<Composition> compositionsInForce(String basket, LocalDate from, LocalDate through) {
        return compositions.inForce(basket, from, through);
    }

    /** Tells whether a day lies before an index's first composition, so that only an index with a longer past needs it. */
    private boolean precedes(LocalDate day, Follower index) {
        LocalDate base = index.terms().baseDate();
        Scheduled<Composition> first =
                composition(index.basket(), index.needsEarlierComposition() ? base.minusDays(1) : base);
        return instruments.follows(RuleChange.INDICES_ARE_LAUNCHED)
                && first != null
                && day.isBefore(first.item().date());
    }

    /** Returns the serial of the latest delivery. */
    public long serial() {
        return serial;
    }

    /** Returns a basket's latest composition dated on or before a day. */
    @Nullable
    Scheduled<Composition> composition(String basket, LocalDate day) {
        return compositions.on(basket, day);
    }

    /** Packs a basket's composition of a day, once only loads, launches and corrections are likely to read it. */
    void pack(String basket, LocalDate day) {
        compositions.pack(basket, day);
    }

    /** Returns the actions that go ex after one day, up to and including another. */
    NightlyActions actions(LocalDate after, LocalDate through) {
        return actions.night(after, through);
    }

    /** Returns a basket's actions of such a span by ex-date, for when it is longer than one night. */
    List<Scheduled<CorporateAction>> actionsByDate(String basket, LocalDate after, LocalDate through) {
        return actions.between(after, through)
                .filter(scheduled -> scheduled.item().appliesTo(basket))
                .toList();
    }

    /** A symbol that an index holds keeps its listing, since another currency would move a level. */
    private void passOnListings() {
        symbols.passOnListings(symbol -> indices.stream().anyMatch(index -> index.holds(symbol)));
    }

    /** Tells whether an index holds the company that a row of a date names. */
    private boolean holds(Follower index, String symbol, LocalDate named) {
        return index.holds(symbol)
                || index.holds(symbols.on(requireNonNull(index.dueDay()), symbol, named, index.basket()));
    }

    private void refuseIfAny(List<Follower> candidates, Predicate<Follower> isAffected, String text) {
        // While a folder is being loaded no index has closed, and there may be very many of both.
        if (latestClose.isAfter(LocalDate.MIN)) {
            candidates.stream()
                    .filter(index -> index.dueDay() != null)
                    .filter(isAffected)
                    .findFirst()
                    .ifPresent(index -> {
                        throw new RefusalException(
                                RefusalReason.TOO_LATE, text + index.terms().id());
                    });
        }
    }

    public void save(StateWriter out) {
        compositions.save(out.integer(serial), instruments.follows(RuleChange.COMPOSITIONS_ARE_COMPACT));
        actions.save(out);
    }

    public void restore(StateReader in) {
        serial = in.integer();
        compositions.restore(in, instruments.follows(RuleChange.COMPOSITIONS_ARE_COMPACT));
        actions.restore(in);
    }
}
