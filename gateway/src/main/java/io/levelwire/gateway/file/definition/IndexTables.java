package io.levelwire.gateway.file.definition;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.derived.CurrencyPair;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.gateway.error.Located;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the {@code [[index]]} tables. A derived index takes defaults from its underlying, so that is read first. */
final class IndexTables {
    /** Calculating a derived level recurses into its underlying. No real chain comes near this depth. */
    private static final int MAX_CHAIN = 32;

    private static final Map<String, String> TYPES = Stream.concat(
                    Stream.of("equity", "futures"), DerivedKeys.TYPES.keySet().stream())
            .collect(Collectors.toMap(type -> type, type -> type));

    private final CalendarTables calendars;
    private final ProblemReport problems;
    private final Presets presets = new Presets();
    private final Map<String, TomlKeys> tables = new LinkedHashMap<>();
    private final Map<String, Located<IndexDefinition>> read = new LinkedHashMap<>();
    private final Map<String, Integer> depths = new HashMap<>();
    private final Set<String> tried = new HashSet<>();

    /** The indices that are waiting for their underlying to be read, outermost first. */
    private final List<String> path = new ArrayList<>();

    private IndexTables(CalendarTables calendars, ProblemReport problems) {
        this.calendars = calendars;
        this.problems = problems;
    }

    static IndexTables read(List<TomlKeys> all, CalendarTables calendars, ProblemReport problems) {
        IndexTables indices = new IndexTables(calendars, problems);
        all.forEach(keys -> problems.attempt(() -> indices.name(keys)));
        indices.tables.keySet().forEach(indices::resolve);
        return indices;
    }

    /** Returns the valid definitions, each after its underlying and otherwise in the file's order. */
    List<Located<IndexDefinition>> definitions() {
        return List.copyOf(read.values());
    }

    Map<String, TomlKeys> tables() {
        return tables;
    }

    private void name(TomlKeys keys) {
        String id = keys.required("id", keys::text);
        TomlKeys first = tables.putIfAbsent(Symbols.canonical(id), keys);
        if (first != null) {
            throw keys.problem(
                    "id",
                    "the id " + SafeText.quoted(id) + " is taken at line "
                            + first.location().line(),
                    "rename one");
        }
    }

    private void resolve(String id) {
        TomlKeys keys = requireNonNull(tables.get(id));
        if (tried.add(id)) {
            path.add(id);
            problems.attempt(() -> keys.location()
                    .validate(() -> definition(keys))
                    .ifPresent(definition -> {
                        read.put(id, new Located<>(definition, keys.location()));
                        keys.rejectUnknown(problems);
                    }));
            path.remove(path.size() - 1);
        }
    }

    /** Returns nothing for an index whose underlying is invalid; that error has been reported already. */
    private Optional<IndexDefinition> definition(TomlKeys keys) {
        presets.apply(keys);
        String type = keys.required("type", key -> keys.choice(key, TYPES));
        DerivedKeys.Reader derived = DerivedKeys.TYPES.get(type);
        if (derived != null) {
            Optional<IndexTerms> underlying = underlying(keys);
            if (type.equals("total-return")) {
                underlying.ifPresent(under -> warnIfOnEquity(keys, under));
            }
            return underlying.map(under ->
                    derived.read(keys, TermsKeys.read(keys, defaults(keys, type, under), calendars), under.id()));
        }
        IndexTerms terms = TermsKeys.read(keys, TermsKeys.Defaults.STANDARD, calendars);
        if (type.equals("equity")) {
            return Optional.of(EquityKeys.read(keys, terms, calendars));
        }
        TradingCalendar calendar = calendars
                .use(
                        keys,
                        "roll_calendar",
                        keys.text("roll_calendar").orElse(terms.hours().calendar()))
                .asScheduled();
        return Optional.of(FuturesKeys.read(keys, terms, calendar, problems));
    }

    private Optional<IndexTerms> underlying(TomlKeys keys) {
        String given = keys.required("underlying", keys::text);
        String id = Symbols.canonical(given);
        if (!tables.containsKey(id)) {
            throw keys.problem(
                    "underlying",
                    "there is no index " + SafeText.quoted(given),
                    SpellingSuggestion.remedy(id, tables.keySet(), "define it in this file"));
        }
        if (path.contains(id)) {
            String cycle = String.join(" -> ", path.subList(path.indexOf(id), path.size())) + " -> " + id;
            throw keys.problem(
                    "underlying",
                    "these indices are derived from each other in a cycle: " + SafeText.of(cycle),
                    "base one of them on another index");
        }
        if (path.size() <= MAX_CHAIN) {
            resolve(id);
        }
        int depth = depths.getOrDefault(id, 0) + 1;
        if (path.size() > MAX_CHAIN || depth > MAX_CHAIN) {
            throw keys.problem(
                    "underlying",
                    "more than " + MAX_CHAIN + " indices are derived one from another",
                    "shorten the chain");
        }
        depths.put(path.get(path.size() - 1), depth);
        return Optional.ofNullable(read.get(id)).map(index -> index.value().terms());
    }

    /** Warns before the other keys are read, since one who wants dividends has given no {@code rate}. */
    private void warnIfOnEquity(TomlKeys keys, IndexTerms under) {
        if (requireNonNull(read.get(Symbols.canonical(under.id()))).value() instanceof EquityDefinition equity) {
            problems.warning(String.valueOf(keys.problem(
                            "type",
                            "total-return adds interest to " + SafeText.of(under.id()) + ", not dividends",
                            "to reinvest dividends, use type = \"equity\" with basket = "
                                    + SafeText.quoted(equity.basket()) + " and return = \"net\" or \"gross\"")
                    .getMessage()));
        }
    }

    private TermsKeys.Defaults defaults(TomlKeys keys, String type, IndexTerms under) {
        if (!DerivedKeys.CONVERTING.contains(type)) {
            return new TermsKeys.Defaults(under.currency(), under.hours(), under.cadence(), under.changes());
        }
        CurrencyPair pair = DerivedKeys.pair(keys);
        if (!pair.base().equals(under.currency())) {
            String cause = "fx converts from " + pair.base() + ", but the underlying is in " + under.currency();
            problems.warning(String.valueOf(
                    keys.problem("fx", cause, "check the pair and its order").getMessage()));
        }
        return new TermsKeys.Defaults(pair.quote(), under.hours(), under.cadence(), under.changes());
    }
}
