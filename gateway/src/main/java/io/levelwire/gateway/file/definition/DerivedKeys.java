package io.levelwire.gateway.file.definition;

import io.levelwire.codecs.sbe.RateConvention;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.derived.CurrencyConverted;
import io.levelwire.engine.derived.CurrencyHedged;
import io.levelwire.engine.derived.CurrencyPair;
import io.levelwire.engine.derived.Decrement;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.derived.DynamicParticipation;
import io.levelwire.engine.derived.DynamicallyHedged;
import io.levelwire.engine.derived.FairValue;
import io.levelwire.engine.derived.InterestRate;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.derived.Quanto;
import io.levelwire.engine.derived.RiskControl;
import io.levelwire.engine.derived.TotalReturn;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the keys of the types that have an {@code underlying}. */
final class DerivedKeys {
    interface Reader {
        DerivedDefinition read(TomlKeys keys, IndexTerms terms, String underlying);
    }

    static final Map<String, Reader> TYPES = Map.of(
            "total-return",
            DerivedKeys::totalReturn,
            "quanto",
            (keys, terms, underlying) -> new Quanto(terms, underlying, pair(keys)),
            "currency",
            (keys, terms, underlying) -> new CurrencyConverted(terms, underlying, pair(keys)),
            "hedged",
            (keys, terms, underlying) -> new CurrencyHedged(
                    terms, underlying, pair(keys), keys.text("forward").orElse("")),
            "dynamically-hedged",
            (keys, terms, underlying) -> new DynamicallyHedged(
                    terms, underlying, pair(keys), keys.text("forward").orElse("")),
            "dynamic-participation",
            (keys, terms, underlying) -> new DynamicParticipation(
                    terms,
                    underlying,
                    keys.integer("window", 1, 1000).orElse(10),
                    number(keys, "multiplier", "50"),
                    number(keys, "cap", "1")),
            "leveraged",
            (keys, terms, underlying) ->
                    new Leveraged(terms, underlying, keys.required("factor", keys::decimal), optionalRate(keys)),
            "decrement",
            DerivedKeys::decrement,
            "risk-control",
            (keys, terms, underlying) -> new RiskControl(
                    terms,
                    underlying,
                    keys.required("target", keys::decimal),
                    number(keys, "cap", "1.5"),
                    number(keys, "short_decay", "0.94"),
                    number(keys, "long_decay", "0.97"),
                    keys.integer("lag", 0, 20).orElse(2),
                    optionalRate(keys),
                    keys.isSecond("return", "total", "excess")),
            "fair-value",
            (keys, terms, underlying) ->
                    new FairValue(terms, underlying, keys.text("factors").orElse("FV")));

    /** The types whose currency is the quote currency of their {@code fx}. */
    static final Set<String> CONVERTING = Set.of("quanto", "currency", "hedged", "dynamically-hedged");

    /** Bills are auctioned once a week. */
    private static final int TBILL_MAX_AGE_DAYS = 7;

    private DerivedKeys() {}

    static CurrencyPair pair(TomlKeys keys) {
        String fx = Symbols.canonical(keys.vocabulary().symbol(keys.required("fx", keys::text)));
        if (!Symbols.isCurrencyPair(fx)) {
            throw keys.problem("fx", SafeText.quoted(fx) + " is not a currency pair", "write it as \"USD/BRL\"");
        }
        String fixing = keys.text("fixing").orElse("");
        return new CurrencyPair(fx.substring(0, 3), fx.substring(4, 7), fx.length() > 7 ? fx.substring(8) : fixing);
    }

    private static DerivedDefinition totalReturn(TomlKeys keys, IndexTerms terms, String underlying) {
        RateConvention convention = keys.required("convention", key -> keys.choice(key, RateConvention.class));
        return new TotalReturn(
                terms, underlying, rate(keys, convention == RateConvention.TBILL ? TBILL_MAX_AGE_DAYS : 0), convention);
    }

    private static DerivedDefinition decrement(TomlKeys keys, IndexTerms terms, String underlying) {
        if (keys.decimal("percent").isPresent() == keys.decimal("points").isPresent()) {
            throw keys.problem("percent", "a decrement is in percent or in points", "give one of the two keys");
        }
        return new Decrement(terms, underlying, number(keys, "percent", "0"), number(keys, "points", "0"));
    }

    private static @Nullable InterestRate optionalRate(TomlKeys keys) {
        return keys.text("rate").isPresent() || keys.gives("rate_spread") ? rate(keys, 0) : null;
    }

    private static InterestRate rate(TomlKeys keys, int usualMaxAgeDays) {
        return new InterestRate(
                keys.required("rate", keys::text),
                keys.integer("rate_lag", 0, 5).orElse(1),
                keys.integer("rate_max_days", 0, 250).orElse(usualMaxAgeDays),
                keys.isSecond("accrual", "calendar", "business"),
                number(keys, "rate_spread", "0"));
    }

    private static BigDecimal number(TomlKeys keys, String key, String otherwise) {
        return keys.decimal(key).orElse(new BigDecimal(otherwise));
    }
}
