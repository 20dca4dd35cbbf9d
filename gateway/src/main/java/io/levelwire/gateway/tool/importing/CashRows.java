package io.levelwire.gateway.tool.importing;

import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Recognises the rows of a fund's holdings that are cash, money-market paper, derivatives or totals. */
final class CashRows {
    private static final Pattern OTHER_CLASS = Pattern.compile(
            "(?i)cash|money ?market|future|forward|swap|option|derivat|collateral|margin|currenc|\\bfx\\b|t(reasury |-)bill|\\brepo\\b|repurchase|short.term|geldmarkt");
    private static final Pattern SHARE_CLASS =
            Pattern.compile("(?i)equit|stock|common|ordinary|preferred|reit|deposit[ao]ry|\\badr\\b|aktien");
    private static final Pattern CASH_SECTOR = Pattern.compile("(?i)cash\\b.*|derivatives?|futures?|money market.*");
    /** No word here may stand alone in a company's name, as cash, dollar and future can. */
    private static final Pattern OTHER_NAME = Pattern.compile("""
            (?ix) money\\ ?market | \\b(mmkt|mmf|mny\\ mkt)\\b | \\be-?mini\\b | \\bfutures$ | \\b(fut|index\\ futures?)\\b
            | \\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[\\ -]?(20)?\\d\\d$
            | treasury\\ bill | \\bt-bill | gov(ernmen)?t\\ (and|&)\\ agency | liquidity\\ fund | \\bmktliq\\b
            | \\bcash\\ ?((and|&)(?!\\ ?carry)|/|collateral|equiv|(\\w{3}\\ )?balance|f(u)?nd|offset|management\\ fund|component)
            | \\bcsh\\ fnd\\b | gov(ernmen)?t\\ cash | pending\\ dividends? | margin\\ balance
            | ^(\\w{3}\\ |net\\ )?cash(\\ \\(?\\w{3}\\)?)?$ | ^(net\\ )?other\\ (net\\ )?assets
            | ^(u\\.?s\\.?|canadian|australian|hong\\ kong|singapore|new\\ taiwan)\\ dollars?$
            | ^(euro|pound\\ sterling|british\\ pounds?|japanese\\ yen|swiss\\ franc)$""");
    /** Five letters that end in XX are a money-market fund's symbol. */
    private static final Pattern OTHER_SYMBOL = Pattern.compile(
            "(?i)[-$]cash.*|cash[-_&/ ].*|[a-z]{3}[-_ ]?cash|\\$[a-z]{3}|.* (curncy|index|comdty)|[a-z]{3}xx|totals?:?");
    /** A company can have one of these symbols, so they count only on a row without a name. */
    private static final Pattern BARE_SYMBOL = Pattern.compile("(?i)cash|usd|eur|gbp|jpy|chf|cad|aud");

    /** A company can be named Total, so this counts only on a row without a ticker. */
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub-?)?total:?");

    /** The last word of each currency's English name, by its code. */
    private static final Map<String, String> CURRENCY_UNITS = Currency.getAvailableCurrencies().stream()
            .collect(Collectors.toUnmodifiableMap(
                    Currency::getCurrencyCode, currency -> lastWord(currency.getDisplayName(Locale.ENGLISH))));

    private CashRows() {}

    /** The file's own asset class decides, where it gives one. */
    static boolean matches(String symbol, String name, String assetClass, String sector) {
        if (OTHER_CLASS.matcher(assetClass).find()
                || CASH_SECTOR.matcher(sector).matches()) {
            return true;
        }
        return !SHARE_CLASS.matcher(assetClass).find()
                && (OTHER_NAME.matcher(name).find()
                        || OTHER_SYMBOL.matcher(symbol).matches()
                        || (symbol.isEmpty() && TOTAL.matcher(name).matches())
                        || isCurrency(symbol, name)
                        || ((name.isEmpty() || name.equalsIgnoreCase(symbol))
                                && BARE_SYMBOL.matcher(symbol).matches()));
    }

    /** Companies have such tickers as ALL and COP, so the name must agree with the code, as in KRW and KOREAN WON. */
    private static boolean isCurrency(String symbol, String name) {
        String unit = CURRENCY_UNITS.get(symbol);
        return unit != null && List.of(unit, unit + "s", "currency", "cash").contains(lastWord(name));
    }

    private static String lastWord(String text) {
        return text.substring(text.lastIndexOf(' ') + 1).toLowerCase(Locale.ROOT);
    }
}
