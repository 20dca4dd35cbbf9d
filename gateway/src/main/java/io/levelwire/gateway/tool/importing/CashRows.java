package io.levelwire.gateway.tool.importing;

import java.util.regex.Pattern;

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
            | \\bcash\\ ?(and|&|/|collateral|equiv|balance|f(u)?nd|offset|management\\ fund|component) | \\bcsh\\ fnd\\b
            | ^(\\w{3}\\ |net\\ )?cash(\\ \\(?\\w{3}\\)?)?$ | ^(net\\ )?other\\ (net\\ )?assets | ^(grand\\ |sub-?)?total:?$
            | ^(u\\.?s\\.?|canadian|australian|hong\\ kong|singapore|new\\ taiwan)\\ dollars?$
            | ^(euro|pound\\ sterling|british\\ pounds?|japanese\\ yen|swiss\\ franc)$""");
    /** Five letters that end in XX are a money-market fund's symbol. */
    private static final Pattern OTHER_SYMBOL = Pattern.compile(
            "(?i)[-$]cash.*|cash[-_&/ ].*|[a-z]{3}[-_ ]?cash|\\$[a-z]{3}|.* (curncy|index|comdty)|[a-z]{3}xx|totals?:?");
    /** A company can have one of these symbols, so they count only on a row without a name. */
    private static final Pattern BARE_SYMBOL = Pattern.compile("(?i)cash|usd|eur|gbp|jpy|chf|cad|aud");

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
                        || ((name.isEmpty() || name.equalsIgnoreCase(symbol))
                                && BARE_SYMBOL.matcher(symbol).matches()));
    }
}
