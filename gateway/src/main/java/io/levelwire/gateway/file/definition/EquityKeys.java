package io.levelwire.gateway.file.definition;

import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.equity.series.ActionRules;
import io.levelwire.engine.equity.series.DividendPolicy;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.equity.series.MissingClose;
import io.levelwire.engine.equity.series.PriceSources;
import io.levelwire.engine.equity.series.RebalancePhasing;
import io.levelwire.engine.equity.series.RoundingRules;
import io.levelwire.engine.equity.series.ShareUpdateRules;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.math.BigDecimal;
import java.time.Month;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads the keys of {@code type = "equity"}. */
final class EquityKeys {

    private EquityKeys() {}

    static EquityDefinition read(TomlKeys keys, IndexTerms terms, CalendarTables calendars) {
        // The review table is not an engine input. It is only marked as known here; the review tool reads it.
        keys.table("review");
        return new EquityDefinition(
                terms,
                keys.text("basket").orElse(terms.id()),
                keys.decimal("divisor").orElse(null),
                new PriceSources(
                        keys.choice("price", PriceRule.class).orElse(PriceRule.LAST),
                        keys.text("fixing").orElse(""),
                        keys.choice("missing_close", MissingClose.class).orElse(MissingClose.CARRIED)),
                dividends(keys),
                new ActionRules(
                        keys.isSecond("same_day", "in-order", "combined"),
                        keys.integer("spin_off_days", 1, 100).orElse(ActionRules.USUAL.spinOffDays()),
                        shareUpdates(keys)),
                new RebalancePhasing(
                        keys.integer("phase_days", 1, 250).orElse(1),
                        keys.text("phase_calendar")
                                .map(name -> calendars
                                        .use(keys, "phase_calendar", name)
                                        .name())
                                .orElse(""),
                        keys.isSecond("weigh_at", "closes", "ex-prices")),
                new RoundingRules(
                        places(keys, "price_decimals"),
                        places(keys, "fx_decimals"),
                        places(keys, "divisor_decimals"),
                        places(keys, "free_float_decimals"),
                        places(keys, "cap_factor_decimals")),
                keys.flag("publish_composition").orElse(true));
    }

    private static EquityReturn returns(TomlKeys keys) {
        String word = keys.text("return").orElse("");
        if (word.matches("(?i)total([-_ ]?return)?|tr")) {
            throw keys.problem(
                    "return",
                    "return cannot be " + SafeText.quoted(word) + ", because an equity index has two total returns",
                    "use \"gross\" to reinvest dividends in full, or \"net\" to reinvest them after withholding tax");
        }
        return keys.choice("return", EquityReturn.class).orElse(EquityReturn.PRICE);
    }

    private static DividendPolicy dividends(TomlKeys keys) {
        NavigableMap<String, BigDecimal> rates = new TreeMap<>();
        Map<String, DividendPolicy.DatedRate> dated = new TreeMap<>();
        // The index's own rates add to its preset's, so that a default rate does not undo a rulebook's exception.
        for (TomlKeys table : keys.layers("withholding")) {
            for (String name : table.names()) {
                String country = name.equals("default")
                        ? DividendPolicy.ANY_COUNTRY
                        : Symbols.canonical(keys.vocabulary().country(name));
                if (!table.isTable(name)) {
                    rates.putIfAbsent(country, table.required(name, table::decimal));
                    continue;
                }
                TomlKeys byDate = table.required(name, table::table);
                for (String from : byDate.names()) {
                    if (from.equals("before")) {
                        rates.putIfAbsent(country, byDate.required(from, byDate::decimal));
                    } else {
                        dated.putIfAbsent(
                                country + " " + from,
                                new DividendPolicy.DatedRate(
                                        country, byDate.dateOfKey(from), byDate.required(from, byDate::decimal)));
                    }
                }
            }
        }
        return new DividendPolicy(
                returns(keys),
                rates,
                List.copyOf(dated.values()),
                keys.isSecond("unknown_dividend", "refuse", "zero"),
                keys.flag("tax_stock_dividends").orElse(false),
                keys.list("corrected_countries", String.class, "countries").orElse(List.of()).stream()
                        .map(keys.vocabulary()::country)
                        .toList());
    }

    private static @Nullable ShareUpdateRules shareUpdates(TomlKeys keys) {
        Set<Month> reviews = keys.months("review_months");
        Set<Month> updates = keys.months("update_months");
        Optional<BigDecimal> threshold = keys.decimal("share_change_threshold");
        return keys.isSecond("share_changes", "on-date", "deferred")
                ? new ShareUpdateRules(threshold.orElse(new BigDecimal("0.1")), reviews, updates)
                : null;
    }

    private static int places(TomlKeys keys, String key) {
        return keys.integer(key, 0, 20).orElse(DecimalMath.UNROUNDED);
    }
}
