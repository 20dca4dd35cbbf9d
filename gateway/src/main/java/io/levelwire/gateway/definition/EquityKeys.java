package io.levelwire.gateway.definition;

import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.equity.Dividends;
import io.levelwire.engine.equity.EquityDefinition;
import io.levelwire.engine.equity.Roundings;
import io.levelwire.engine.index.IndexTerms;
import io.levelwire.gateway.settings.Keys;
import java.math.BigDecimal;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Reads the keys of {@code type = "equity"}. */
final class EquityKeys {
    private static final Map<String, PriceRule> PRICE_RULES =
            Map.of("last", PriceRule.LAST, "mid", PriceRule.MID, "last-or-mid", PriceRule.LAST_OR_MID);
    private static final Map<String, EquityReturn> RETURNS =
            Map.of("price", EquityReturn.PRICE, "net", EquityReturn.NET, "gross", EquityReturn.GROSS);

    private EquityKeys() {}

    static EquityDefinition read(Keys keys, IndexTerms terms) {
        return new EquityDefinition(
                terms,
                keys.text("basket").orElse(terms.id()),
                keys.choice("price", PRICE_RULES).orElse(PriceRule.LAST),
                new Dividends(keys.choice("return", RETURNS).orElse(EquityReturn.PRICE), withholding(keys)),
                keys.decimal("divisor").orElse(null),
                new Roundings(
                        places(keys, "price_decimals"), places(keys, "fx_decimals"), places(keys, "divisor_decimals")),
                keys.text("fixing").orElse(""));
    }

    private static NavigableMap<String, BigDecimal> withholding(Keys keys) {
        NavigableMap<String, BigDecimal> rates = new TreeMap<>();
        keys.table("withholding")
                .ifPresent(table -> table.names()
                        .forEach(country -> rates.put(
                                country.equals("default") ? Dividends.ANY_COUNTRY : country,
                                table.required(country, table::decimal))));
        return rates;
    }

    private static int places(Keys keys, String key) {
        return keys.integer(key, 0, 20).orElse(Arithmetic.UNROUNDED);
    }
}
