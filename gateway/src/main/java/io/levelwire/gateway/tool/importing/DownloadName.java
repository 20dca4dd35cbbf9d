package io.levelwire.gateway.tool.importing;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the symbol in the name of a price download. */
public final class DownloadName {
    /** Extensions, and the number that a browser gives to a second copy. */
    private static final Pattern ENDING = Pattern.compile("(?i)( ?\\(\\d+\\))?(\\.(csv|tsv|txt|xlsx|gz|zip))*$");
    /** Stooq's {@code aaa_us_d} and {@code aaa.us}. */
    private static final Pattern STOOQ = Pattern.compile("(?i)(.+?)(?:[_.]us)?(?:_[dwmqy])?");

    private static final String WORD =
            "(?:historical|history|download|export|daily|prices?|quotes?|closes?|data|table|chart|stock|sheet|book|file|archive|untitled|output|yahoo|yfinance|stooq|nasdaq|fred)";
    private static final Pattern WORDS_AROUND = Pattern.compile("(?i)^(?:" + WORD + "[-_ ])+|(?:[-_ ]" + WORD + ")+$");
    private static final Pattern NO_SYMBOL = Pattern.compile("(?i)" + WORD + "+[-_ ]?\\d*");
    private static final Pattern SYMBOL = Pattern.compile("[\\^A-Za-z0-9][A-Za-z0-9.=&-]{0,14}");

    private DownloadName() {}

    /** Returns nothing for a name that is no symbol, such as {@code download.csv} or {@code HistoricalData_17.csv}. */
    public static Optional<String> symbolOf(Path file) {
        return symbolOf(String.valueOf(file.getFileName()));
    }

    /** An archive's name counts if it is written as a symbol, in capitals, or if the name of the file in it gives none. */
    static Optional<String> symbolOf(Path archive, String inner) {
        Optional<String> outer = symbolOf(archive);
        return outer.filter(symbol -> symbol.equals(symbol.toUpperCase(Locale.ROOT)))
                .or(() -> symbolOf(inner))
                .or(() -> outer);
    }

    private static Optional<String> symbolOf(String name) {
        String stem = ENDING.matcher(name).replaceFirst("");
        Matcher stooq = STOOQ.matcher(WORDS_AROUND.matcher(stem).replaceAll(""));
        return NO_SYMBOL.matcher(stem).matches() || !stooq.matches()
                ? Optional.empty()
                : Optional.of(stooq.group(1))
                        .filter(SYMBOL.asMatchPredicate())
                        .filter(NO_SYMBOL.asMatchPredicate().negate());
    }
}
