package io.levelwire.gateway.file.csv;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The other names under which vendors send a column. Names here are in lower case, with underscores between words. */
final class ColumnSynonyms {
    /** A column, then its synonyms from the most trusted. Each can mean nothing else in a file that needs the column. */
    private static final Map<String, List<String>> SYNONYMS = parse("""
            symbol ticker ticker_symbol stock_symbol trading_symbol instrument_symbol instrument ric
            date ex_date ex_dividend_date effective_date trade_date trading_date price_date rebalance_date
            time timestamp date_time
            price close closing_price close_price settlement_price settlement settle px_last last_price last
            last price last_price trade_price px_last
            bid bid_price best_bid px_bid
            ask ask_price best_ask offer offer_price px_ask
            currency ccy currency_code trading_currency price_currency crncy curr
            country country_code country_name country_of_incorporation country_of_domicile domicile
            last_trade last_trade_date last_trading_day last_trading_date
            basket basket_id index_id index portfolio
            shares number_of_shares share_count shares_outstanding total_shares quantity qty
            weight target_weight index_weight weighting
            free_float free_float_factor float_factor ff_factor iwf investable_weight_factor investability_weight
            cap_factor capping_factor weighting_cap_factor weight_cap_factor capping awf
            type action_type event_type action event
            amount gross_amount cash_amount dividend_amount amount_per_share dividend_per_share
            tax tax_rate withholding_tax_rate withholding_rate
            other other_symbol new_symbol new_ticker
            id event_id action_id
            level index_level closing_level close closing_price close_price index_value px_last last price value
            index index_id symbol ticker
            """);

    /** Where these are optional they are an action's terms, which a column of closes or of row numbers is not. */
    private static final Set<String> ONLY_IF_REQUIRED = Set.of("price", "basket");

    /** Names that may stand for a column, but may as well hold it in other units or hold something else. */
    private static final Map<String, Pattern> LOOKALIKES = Map.of(
            "free_float", Pattern.compile("float|investab|^ff$"),
            "cap_factor", Pattern.compile("capp|^cap$|(cap|weight|adj).*factor"),
            "currency", Pattern.compile("currency|ccy"),
            "country", Pattern.compile("country|domicil"),
            "last_trade", Pattern.compile("expir|maturity"),
            "tax", Pattern.compile("(^|_)(tax|wht)|withh"),
            "amount", Pattern.compile("amount|^(dividend|cash|value|rate|dps)$"),
            "held", Pattern.compile("(^|_)ratio|^old(_shares)?$"),
            "new", Pattern.compile("^new_shares$"));

    private ColumnSynonyms() {}

    static List<String> of(String column, boolean isOptional) {
        return isOptional && ONLY_IF_REQUIRED.contains(column) ? List.of() : SYNONYMS.getOrDefault(column, List.of());
    }

    /** Tells whether a name that is not read as a column looks meant for it. */
    static boolean looksLike(String name, String column) {
        Pattern lookalike = LOOKALIKES.get(column);
        return lookalike != null && lookalike.matcher(name).find();
    }

    private static Map<String, List<String>> parse(String table) {
        return table.lines()
                .map(line -> List.of(line.split(" ", -1)))
                .collect(Collectors.toMap(names -> names.get(0), names -> names.subList(1, names.size())));
    }
}
