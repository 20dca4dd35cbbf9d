package io.levelwire.gateway.definition;

import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.equity.ActionRules;
import io.levelwire.engine.equity.Dividends;
import io.levelwire.engine.equity.EquityDefinition;
import io.levelwire.engine.equity.Phasing;
import io.levelwire.engine.equity.PriceSources;
import io.levelwire.engine.equity.Roundings;
import io.levelwire.engine.equity.ShareUpdates;
import io.levelwire.engine.index.IndexTerms;
import io.levelwire.gateway.settings.Keys;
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
    private static final Map<String, PriceRule> PRICE_RULES =
            Map.of("last", PriceRule.LAST, "mid", PriceRule.MID, "last-or-mid", PriceRule.LAST_OR_MID);
    private static final Map<String, EquityReturn> RETURNS =
            Map.of("price", EquityReturn.PRICE, "net", EquityReturn.NET, "gross", EquityReturn.GROSS);

    private EquityKeys() {}

    static EquityDefinition read(Keys keys, IndexTerms terms, CalendarTables calendars) {
        // The review table is not an engine input. It is only marked as known here; the review tool reads it.
        keys.table("review");
        return new EquityDefinition(
                terms,
                keys.text("basket").orElse(terms.id()),
                keys.decimal("divisor").orElse(null),
                new PriceSources(
                        keys.choice("price", PRICE_RULES).orElse(PriceRule.LAST),
                        keys.text("fixing").orElse(""),
                        isSecond(keys, "missing_close", "carried", "last-trade")),
                dividends(keys),
                new ActionRules(
                        isSecond(keys, "same_day", "in-order", "combined"),
                        keys.integer("spin_off_days", 1, 100).orElse(ActionRules.USUAL.spinOffDays()),
                        shareUpdates(keys)),
                new Phasing(
                        keys.integer("phase_days", 1, 250).orElse(1),
                        keys.text("phase_calendar")
                                .map(name -> calendars
                                        .use(keys, "phase_calendar", name)
                                        .name())
                                .orElse(""),
                        isSecond(keys, "weigh_at", "closes", "ex-prices")),
                new Roundings(
                        places(keys, "price_decimals"),
                        places(keys, "fx_decimals"),
                        places(keys, "divisor_decimals"),
                        places(keys, "free_float_decimals"),
                        places(keys, "cap_factor_decimals")),
                keys.flag("publish_composition").orElse(true));
    }

    private static Dividends dividends(Keys keys) {
        NavigableMap<String, BigDecimal> rates = new TreeMap<>();
        // The index's own rates add to its preset's, so that a default rate does not undo a rulebook's exception.
        for (Keys table : keys.layers("withholding")) {
            table.names()
                    .forEach(country -> rates.putIfAbsent(
                            country.equals("default") ? Dividends.ANY_COUNTRY : country,
                            table.required(country, table::decimal)));
        }
        return new Dividends(
                keys.choice("return", RETURNS).orElse(EquityReturn.PRICE),
                rates,
                isSecond(keys, "unknown_dividend", "refuse", "zero"),
                keys.flag("tax_stock_dividends").orElse(false),
                keys.list("corrected_countries", String.class, "country codes").orElse(List.of()));
    }

    private static @Nullable ShareUpdates shareUpdates(Keys keys) {
        Set<Month> reviews = keys.months("review_months");
        Set<Month> updates = keys.months("update_months");
        Optional<BigDecimal> threshold = keys.decimal("share_change_threshold");
        return isSecond(keys, "share_changes", "on-date", "deferred")
                ? new ShareUpdates(threshold.orElse(new BigDecimal("0.1")), reviews, updates)
                : null;
    }

    /** Reads a choice of two words, of which the first is the default. */
    private static boolean isSecond(Keys keys, String key, String first, String second) {
        return keys.choice(key, Map.of(first, false, second, true)).orElse(false);
    }

    private static int places(Keys keys, String key) {
        return keys.integer(key, 0, 20).orElse(Arithmetic.UNROUNDED);
    }
}
