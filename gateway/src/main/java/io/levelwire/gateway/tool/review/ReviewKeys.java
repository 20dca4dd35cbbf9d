package io.levelwire.gateway.tool.review;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.toml.TomlKeys;
import io.levelwire.gateway.tool.review.expression.Expression;
import io.levelwire.gateway.tool.review.expression.ValueType;
import io.levelwire.gateway.tool.review.step.ConstituentReplacement;
import io.levelwire.gateway.tool.review.step.DateRule;
import io.levelwire.gateway.tool.review.step.GroupQuotas;
import io.levelwire.gateway.tool.review.step.InheritedWeights;
import io.levelwire.gateway.tool.review.step.InterimReplacement;
import io.levelwire.gateway.tool.review.step.Methodology;
import io.levelwire.gateway.tool.review.step.OnePerGroup;
import io.levelwire.gateway.tool.review.step.ReviewCycle;
import io.levelwire.gateway.tool.review.step.ReviewStep;
import io.levelwire.gateway.tool.review.step.Screen;
import io.levelwire.gateway.tool.review.step.SharesFromWeights;
import io.levelwire.gateway.tool.review.step.SiblingSplit;
import io.levelwire.gateway.tool.review.step.TopRanked;
import io.levelwire.gateway.tool.review.step.ValueRequirement;
import io.levelwire.gateway.tool.review.step.WeightCapping;
import io.levelwire.gateway.tool.review.step.Weighting;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads an index's {@code review} table, which adds to and overrides its preset's. */
final class ReviewKeys {
    /** The names that expressions can use without a column. */
    static final Map<String, ValueType> BUILT_IN = Map.of(
            "symbol",
            ValueType.TEXT,
            "cycle",
            ValueType.TEXT,
            "member",
            ValueType.FLAG,
            "sibling_member",
            ValueType.FLAG,
            "company_member",
            ValueType.FLAG,
            "replaced",
            ValueType.FLAG);

    /** The column that ties a company's share lines together. */
    static final String COMPANY = "company";

    /** The cycle of a replacement between reviews. */
    static final String REPLACEMENT = "replacement";

    /** The cycle of an index that is reviewed on the dates of a file. */
    static final String ON_RELEASE = "release";

    private final ProblemReport problems;
    private final Map<String, Expression> columns = new TreeMap<>();
    private final Map<String, ValueType> used = new TreeMap<>();
    private final Map<Expression, ValueType> ofStage = new LinkedHashMap<>();
    private final ScreenWords words;
    private final Set<String> resolving = new HashSet<>();
    private final Map<String, Function<TomlKeys, ReviewStep>> steps = Map.ofEntries(
            Map.entry(
                    "screen",
                    keys -> new Screen(
                            rule(keys, "keep", ValueType.FLAG),
                            rule(keys, "when", ValueType.FLAG, "true"),
                            rule(keys, "spares", ValueType.FLAG, "false"))),
            Map.entry("require", keys -> new ValueRequirement(rule(keys, "that", ValueType.FLAG))),
            Map.entry(
                    "one-per",
                    keys -> new OnePerGroup(
                            rule(keys, "group", ValueType.TEXT),
                            rule(keys, "rank", ValueType.NUMBER),
                            keys.decimal("margin").orElse(null))),
            Map.entry(
                    "top",
                    keys -> new TopRanked(
                            rule(keys, "rank", ValueType.NUMBER),
                            count(keys, "count"),
                            keys.integer("buffer", 1, Composition.MAX_CONSTITUENTS)
                                    .orElse(count(keys, "count")))),
            Map.entry(
                    "replace",
                    keys -> new InterimReplacement(
                            rule(keys, "safe", ValueType.FLAG),
                            rule(keys, "contends", ValueType.FLAG),
                            rule(keys, "rank", ValueType.NUMBER),
                            count(keys, "count"),
                            count(keys, "buffer"))),
            Map.entry(
                    "quotas",
                    keys -> new GroupQuotas(
                            rule(keys, "group", ValueType.TEXT),
                            rule(keys, "rank", ValueType.NUMBER),
                            count(keys, "count"))),
            Map.entry("partition", this::partition),
            Map.entry(
                    "succeed",
                    keys -> new ConstituentReplacement(
                            rule(keys, "leaves", ValueType.FLAG, "replaced"),
                            rule(keys, "group", ValueType.TEXT),
                            rule(keys, "rank", ValueType.NUMBER))),
            Map.entry("weight", this::weighting),
            Map.entry("inherit", keys -> new InheritedWeights()),
            Map.entry(
                    "cap",
                    keys -> new WeightCapping(
                            rule(keys, "cap", ValueType.NUMBER),
                            keys.gives("relaxed") ? rule(keys, "relaxed", ValueType.NUMBER) : null)));

    private boolean upper = true;

    /**
     * An index's parsed review table.
     *
     * @param used every name that its rules may look up, with its type
     * @param sizesFile the file whose rows give the review dates and the groups' sizes; empty for none
     * @param sibling the id or the methodology of the index that is reviewed with it; empty for none
     * @param skipped the effective dates of the reviews that rightly have no composition
     */
    record Plan(
            Methodology methodology,
            Map<String, ValueType> used,
            String sizesFile,
            List<String> groups,
            String sibling,
            ScreenWords words,
            Set<LocalDate> skipped) {}

    private ReviewKeys(TomlKeys review, ProblemReport problems) {
        words = new ScreenWords(review.layers("words"));
        this.problems = problems;
    }

    static Plan read(TomlKeys index, ProblemReport problems) {
        List<TomlKeys> layers = index.layers("review");
        if (layers.isEmpty()) {
            throw new BadInputException(
                    index.location(),
                    "this index has no review rules",
                    "give it a methodology or an [index.review] table");
        }
        for (int i = 1; i < layers.size(); i++) {
            layers.get(i - 1).fallBackOn(layers.get(i));
        }
        Plan plan = new ReviewKeys(layers.get(0), problems).plan(layers.get(0));
        layers.get(0).rejectUnknown(problems);
        return plan;
    }

    private Plan plan(TomlKeys review) {
        for (TomlKeys table : review.layers("columns")) {
            table.names()
                    .forEach(name ->
                            columns.putIfAbsent(name, parse(table, name, table.required(name, table::formula))));
        }
        upper = review.choice("side", Map.of("upper", true, "lower", false)).orElse(true);
        Map<LocalDate, LocalDate> moved = new HashMap<>();
        review.table("moved")
                .ifPresent(table -> table.names()
                        .forEach(from -> moved.put(table.dateOfKey(from), table.required(from, table::date))));
        List<ReviewCycle> cycles = each(review, "cycle", keys -> cycle(keys, moved));
        String sizes = review.text("sizes").orElse("");
        if (cycles.isEmpty() && sizes.isEmpty()) {
            throw new BadInputException(
                    review.location(), "the review has no dates", "add an [[index.review.cycle]] table");
        }
        List<String> names = Stream.concat(
                        cycles.isEmpty()
                                ? Stream.of(ON_RELEASE)
                                : cycles.stream().map(ReviewCycle::name),
                        Stream.of(REPLACEMENT))
                .toList();
        List<Methodology.Stage> stages = each(review, "step", keys -> stage(keys, names));
        Map<String, SharesFromWeights> holdings = new HashMap<>();
        each(review, "holdings", keys -> {
            SharesFromWeights made = new SharesFromWeights(
                    rule(keys, "shares", ValueType.NUMBER),
                    rule(keys, "free_float", ValueType.NUMBER, "1"),
                    rule(keys, "price", ValueType.NUMBER, "price"),
                    keys.flag("keep_index_shares").orElse(false));
            Set<String> during = during(keys, names);
            (during.isEmpty() ? names : during).forEach(name -> holdings.put(name, made));
            return made;
        });
        List<String> groups = review.list("groups", String.class, "column names").orElse(List.of()).stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
        return new Plan(
                new Methodology(cycles, stages, columns, holdings),
                used,
                sizes,
                groups,
                review.text("sibling").orElse(""),
                words,
                Set.copyOf(review.list("skipped", LocalDate.class, "dates such as 2025-06-20, without quotes")
                        .orElse(List.of())));
    }

    private Methodology.Stage stage(TomlKeys keys, List<String> cycles) {
        ofStage.clear();
        String rule = keys.text("rule").orElse("step at line " + keys.location().line());
        ReviewStep step = keys.required("do", key -> keys.choice(key, steps)).apply(keys);
        return new Methodology.Stage(
                rule,
                step,
                Map.copyOf(ofStage),
                during(keys, cycles),
                keys.date("from").orElse(LocalDate.MIN),
                keys.date("until").orElse(LocalDate.MAX));
    }

    private <T> List<T> each(TomlKeys parent, String key, Function<TomlKeys, T> reader) {
        List<T> made = new ArrayList<>();
        for (TomlKeys keys : parent.tables(key)) {
            made.add(keys.location().validate(() -> reader.apply(keys)));
            keys.rejectUnknown(problems);
        }
        return made;
    }

    private ReviewCycle cycle(TomlKeys keys, Map<LocalDate, LocalDate> moved) {
        DateRule effective = date(keys.required("effective", keys::table));
        DateRule selection = keys.table("selection").map(this::date).orElse(effective);
        DateRule weighting = keys.table("weighting").map(this::date).orElse(selection);
        Set<Month> months = keys.months("months");
        require(!months.isEmpty(), "a cycle needs months");
        return new ReviewCycle(
                keys.required("name", keys::text).toLowerCase(Locale.ROOT),
                months,
                selection,
                weighting,
                keys.table("announcement").map(this::date).orElse(weighting),
                effective,
                keys.tables("previews").stream().map(this::date).toList(),
                moved);
    }

    private DateRule date(TomlKeys keys) {
        DateRule rule = new DateRule(
                keys.integer("months", -1, 0).orElse(0),
                keys.choice("weekday", DayOfWeek.class).orElse(null),
                keys.required("day", key -> keys.integer(key, -28, 28)),
                keys.integer("days", -14, 14).orElse(0),
                keys.isSecond("if_shut", "before", "after"),
                keys.integer("business_days", -20, 20).orElse(0));
        keys.rejectUnknown(problems);
        return rule;
    }

    private ReviewStep partition(TomlKeys keys) {
        return new SiblingSplit(
                rule(keys, "score", ValueType.NUMBER),
                rule(keys, "company", ValueType.TEXT, "symbol"),
                upper,
                keys.required("entry", keys::decimal),
                keys.decimal("buffer").orElse(BigDecimal.ZERO),
                keys.integer("minimum", 0, Composition.MAX_CONSTITUENTS).orElse(0));
    }

    private ReviewStep weighting(TomlKeys keys) {
        if (keys.gives("by")) {
            return new Weighting(List.of(new Weighting.Factor(rule(keys, "by", ValueType.NUMBER), BigDecimal.ONE)));
        }
        return new Weighting(each(
                keys,
                "factors",
                factor -> new Weighting.Factor(
                        rule(factor, "by", ValueType.NUMBER), factor.required("part", factor::decimal))));
    }

    private static Set<String> during(TomlKeys keys, List<String> names) {
        Optional<String> cycle =
                keys.choice("during", names.stream().distinct().collect(Collectors.toMap(name -> name, name -> name)));
        return cycle.map(Set::of).orElse(Set.of());
    }

    private static int count(TomlKeys keys, String key) {
        return keys.required(key, name -> keys.integer(name, 1, Composition.MAX_CONSTITUENTS));
    }

    private Expression rule(TomlKeys keys, String key, ValueType kind) {
        return rule(keys, key, kind, keys.required(key, keys::formula));
    }

    private Expression rule(TomlKeys keys, String key, ValueType kind, String otherwise) {
        Expression expression = parse(keys, key, keys.formula(key).orElse(otherwise));
        try {
            expression.visit(kind, this::use);
        } catch (RefusalException refused) {
            throw keys.problem(key, refused.text(), "correct the expression");
        }
        ofStage.put(expression, kind);
        return expression;
    }

    private void use(String name, ValueType kind) {
        ValueType before = BUILT_IN.containsKey(name) ? BUILT_IN.get(name) : used.putIfAbsent(name, kind);
        require(
                before == null || before == kind,
                (name + " is used as a " + kind + ", but is a " + before).toLowerCase(Locale.ROOT));
        if (name.equals("company_member")) {
            use(COMPANY, ValueType.TEXT);
        }
        require(!resolving.contains(name), name + " is defined by itself");
        Expression definition = columns.get(name);
        if (before == null && definition != null) {
            resolving.add(name);
            require(resolving.size() <= 32, "more than 32 columns are defined one by another");
            definition.visit(kind, this::use);
            resolving.remove(name);
        }
    }

    private Expression parse(TomlKeys keys, String key, String text) {
        try {
            Expression expression = new Expression(text);
            words.addRule(expression);
            return expression;
        } catch (RefusalException refused) {
            throw keys.problem(key, SafeText.of(refused.text()), "correct the expression");
        }
    }
}
