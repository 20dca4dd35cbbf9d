package io.levelwire.engine.launch;

import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.CalendarRegistry;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.equity.EquityIndex;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.index.IndexStates;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.pricing.TimeWeightedAverage;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks the launches of one load against the engine, and applies them once the rest of the load is in. */
public final class LaunchPlanner {
    /** How far an underlying's level may differ. An action that came in mid-day leaves other last digits in a divisor. */
    private static final BigDecimal TOLERANCE = new BigDecimal("1e-15");

    private final EngineContext context;
    private final IndexRegistry indices;
    private final BasketSchedule baskets;
    private final Map<String, LaunchState> offered = new HashMap<>();
    private final Map<String, LaunchState> taken = new LinkedHashMap<>();
    /** Each symbol's first close in the load that contradicts the engine's own. */
    private final Map<String, ClosingPrice> replaced = new HashMap<>();
    /** The index that has used each symbol, as the trial has restored it. */
    private final Map<String, Index> users = new TreeMap<>();

    private @Nullable Map<String, List<CorporateAction>> actions;

    private boolean isTrusted;

    public LaunchPlanner(EngineContext context, IndexRegistry indices, BasketSchedule baskets) {
        this.context = context;
        this.indices = indices;
        this.baskets = baskets;
    }

    /** Keeps a launch for the definition that follows it. */
    public void offer(InputMessage message, Function<InputMessage, IndexDefinition> definitions) {
        checkIsKnown(message);
        LaunchState state = LaunchState.of(IndexLaunch.decode(message).state(), definitions);
        require(
                state.rules() == context.outputs().version().rules(),
                "the past of a new index was calculated under other rules: load the folder again");
        offered.put(state.definition().terms().id(), state);
    }

    /** Refuses a message of a launch under rules that have none. */
    public void checkIsKnown(InputMessage message) {
        if (!context.outputs().version().has(RuleChange.INDICES_ARE_LAUNCHED)) {
            throw message.unknownTemplate();
        }
    }

    /** Tells whether a definition has come with its past. */
    public boolean has(IndexDefinition definition) {
        LaunchState state = offered.get(definition.terms().id());
        return state != null && state.definition().equals(definition);
    }

    /** Notes a close of the load, of an instrument that the engine may have. */
    public void noteClose(@Nullable Instrument known, LocalDate date, BigDecimal price) {
        ClosingPrice own = known == null || taken.isEmpty() ? null : known.closeOn(date);
        if (known != null && own != null && own.price().compareTo(price) != 0) {
            replaced.putIfAbsent(known.symbol(), own);
        }
    }

    /** Checks an index's launch by restoring it in a scratch copy, and returns the symbols that it brings. */
    public Set<String> take(Index trial, CalendarRegistry calendars) {
        LaunchState state = requireNonNull(offered.remove(trial.terms().id()));
        taken.put(trial.terms().id(), state);
        if (isTrusted) {
            return state.prices().keySet();
        }
        try {
            restore(trial, state);
            checkCalendar(trial, state, calendars.calendar(trial.terms().hours().calendar()));
            indices.checkLaunch(trial, calendars);
            checkEvents(trial, state);
            state.prices().forEach((symbol, closes) -> checkPrices(trial, symbol, closes));
            checkUnderlying(trial, state.underlyingCloses());
        } catch (RefusalException refused) {
            throw refused.in(trial.terms().id());
        }

        return state.prices().keySet();
    }

    /** Refuses a load whose closes would replace any that a launch has used. */
    public void checkCloses() {
        users.forEach((symbol, index) -> {
            ClosingPrice own = replaced.get(symbol);
            if (own != null
                    && !own.date().isAfter(requireNonNull(index.lastClose()).date())) {
                throw otherClose(symbol, own).in(index.terms().id());
            }
        });
    }

    /** Leaves out the checks from now on, for a load that has passed them. */
    public void trust() {
        isTrusted = true;
    }

    /** Gives the indices, which have been defined by now, their states, and starts them where their day stands. */
    public void apply() {
        Map<Index, byte[]> states = new LinkedHashMap<>();
        for (LaunchState state : taken.values()) {
            addPrices(state);
            states.put(indexOf(state), state.index());
        }
        indices.launch(states);
        if (resumeAverages()) {
            // Indices with the same window have one mean in a snapshot, so they must have one here.
            indices.rebuild();
        }
    }

    /** Gives each mean that has seen no trade the day's trades before the launch, and tells whether there were any. */
    private boolean resumeAverages() {
        boolean any = false;
        for (LaunchState state : taken.values()) {
            for (Map.Entry<String, TimeWeightedAverage> own :
                    indexOf(state).averagesInProgress().entrySet()) {
                byte[] progress = state.averages().get(own.getKey());
                any |= progress != null && own.getValue().resume(progress);
            }
        }
        return any;
    }

    private Index indexOf(LaunchState state) {
        return requireNonNull(indices.get(Symbols.key(state.definition().terms().id())));
    }

    /** Tells whether any brings a mean in progress, which only {@link #apply} takes up. */
    public boolean hasAverages() {
        return taken.values().stream().anyMatch(state -> !state.averages().isEmpty());
    }

    /** Gives one index that has just been defined its state, as part of a rebuild in slices. */
    public void applyInSlices(String id) {
        LaunchState state = requireNonNull(taken.remove(id));
        addPrices(state);
        indices.slicedRebuild().launch(indexOf(state), state.index());
    }

    private void addPrices(LaunchState state) {
        InstrumentRegistry instruments = context.instruments();
        state.prices()
                .forEach((symbol, closes) -> closes.stream()
                        .filter(close -> !instruments.get(symbol).hasClose(close.date()))
                        .forEach(close -> instruments.correct(
                                symbol,
                                close.date(),
                                new ClosingPrice(
                                        close.date(),
                                        close.price(),
                                        context.outputs().input()))));
    }

    public boolean isEmpty() {
        return taken.isEmpty();
    }

    /** Bytes that do not come out again as they went in were not written by an index of this definition. */
    private static void restore(Index trial, LaunchState state) {
        try {
            IndexStates.restoreLaunchState(trial, state.index());
            if (Arrays.equals(IndexStates.launchState(trial), state.index())) {
                return;
            }
        } catch (RuntimeException unreadable) {
            throw IndexLaunch.damaged();
        }
        throw IndexLaunch.damaged();
    }

    private static void checkCalendar(Index trial, LaunchState state, TradingCalendar calendar) {
        Set<LocalDate> own = new TreeSet<>(
                LaunchState.closedDays(calendar, trial.terms().baseDate(), requireNonNull(trial.dueDay())));
        for (LocalDate day : state.closedDays()) {
            require(
                    own.remove(day),
                    "calendar " + calendar.name() + " is open on " + day
                            + " in the appliance: open it in the folder, or give the index a calendar of its own");
        }
        if (!own.isEmpty()) {
            throw disagreement("calendar " + calendar.name() + " is closed on "
                    + own.iterator().next() + " in the appliance: add that holiday to the folder");
        }
    }

    private void checkEvents(Index trial, LaunchState state) {
        actions = actions == null ? LaunchState.actionsBySymbol(baskets) : actions;
        for (String event : LaunchState.events(trial, state.prices().keySet(), baskets, actions)) {
            if (!state.events().contains(event)) {
                throw disagreement("the appliance has " + event + ", which the folder lacks: add it to the folder");
            }
        }
    }

    private void checkPrices(Index trial, String symbol, List<ClosingPrice> closes) {
        Instrument known = context.instruments().find(symbol);
        OfficialClose last = trial.lastClose();
        for (ClosingPrice close : closes) {
            InstrumentRegistry.checkClose(
                    new ClosingPrices.Entry(symbol, close.price()),
                    close.date(),
                    trial instanceof EquityIndex && !Symbols.isCurrencyPair(symbol));
            ClosingPrice own = known == null ? null : known.closeOn(close.date());
            if (own != null && own.price().compareTo(close.price()) != 0) {
                throw otherClose(symbol, own);
            }
        }
        if (known != null && last != null) {
            users.putIfAbsent(symbol, trial);
            ClosingPrice own = known.closeOnOrBefore(last.date());
            if (own != null
                    && !closes.isEmpty()
                    && own.date().isAfter(closes.get(closes.size() - 1).date())) {
                throw disagreement("the folder lacks the close of " + symbol + " on " + own.date()
                        + ", which the appliance has: add it to the folder");
            }
        }
    }

    /** The engine's underlying may be a close behind, if the prices of that close come with this load. */
    private void checkUnderlying(Index trial, List<ClosingPrice> levels) {
        Index source = trial.underlying();
        Index running = source == null ? null : indices.get(source.key());
        OfficialClose own = running == null ? null : running.lastClose();
        if (running == null || own == null) {
            return;
        }
        String close = "the close of " + running.terms().id() + " on " + own.date();
        ClosingPrice calculated = levels.stream()
                .filter(level -> level.date().equals(own.date()))
                .findFirst()
                .orElseThrow(() -> disagreement(
                        "the folder does not reach " + close + ", which is out: add that day's closes to the folder"));
        BigDecimal margin = own.level().abs().multiply(TOLERANCE);
        if (calculated.price().compareTo(own.level().subtract(margin)) < 0
                || calculated.price().compareTo(own.level().add(margin)) > 0) {
            throw disagreement(close + " is " + own.level().round(MathContext.DECIMAL64) + " in the appliance and "
                    + calculated.price().round(MathContext.DECIMAL64)
                    + " by the folder: mend the folder until calc agrees, or correct the appliance with restate");
        }
    }

    private static RefusalException otherClose(String symbol, ClosingPrice own) {
        return disagreement("the appliance has " + own.price().toPlainString() + " as the close of " + symbol + " on "
                + own.date() + ", and the folder another: mend the folder, or correct the appliance with restate");
    }

    private static RefusalException disagreement(String text) {
        return new RefusalException(RefusalReason.INCONSISTENT, text);
    }
}
