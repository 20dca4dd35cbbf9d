package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.SpellingSuggestion;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a country, written as its ISO 3166 code of two or three letters or its English name, as the code of two. */
public final class CountryCodes {
    /** Usual names that the JDK lacks, or has in some versions only. */
    private static final String OTHER_NAMES = """
            AE UAE
            BN Brunei Darussalam
            CD Democratic Republic of the Congo, DR Congo
            CG Congo, Republic of the Congo
            CI Ivory Coast
            CN People's Republic of China, PRC, Mainland China
            CV Cabo Verde, Cape Verde
            CZ Czech Republic, Czechia
            GB UK, Great Britain, Britain, England
            HK Hong Kong, Hong Kong SAR
            KR Korea, Republic of Korea, Korea Republic of, Korea South
            MK Macedonia, North Macedonia
            MM Myanmar, Burma
            MO Macao, Macau
            NL Holland
            PS Palestine
            RU Russian Federation
            SK Slovak Republic
            SZ Swaziland, Eswatini
            TR Turkey, Turkiye
            TW Taiwan Province of China
            US United States of America
            VG Virgin Islands British
            """;

    private static final Pattern IGNORED = Pattern.compile("\\bthe\\b|[\\p{M}\\s\\p{Pd}_.,()'\u2019]");
    private static final Pattern SAINT = Pattern.compile("\\bst\\b");
    private static final Map<String, String> CODES = new HashMap<>();
    private static final Set<String> TWO_LETTERS = Locale.getISOCountries(Locale.IsoCountryCode.PART1_ALPHA2);
    private static final List<String> NAMES = new ArrayList<>();

    static {
        for (String code : Locale.getISOCountries()) {
            Locale country = new Locale.Builder().setRegion(code).build();
            NAMES.add(country.getDisplayCountry(Locale.ENGLISH));
            Stream.of(code, country.getISO3Country(), country.getDisplayCountry(Locale.ENGLISH))
                    .forEach(name -> CODES.put(key(name), code));
        }
        OTHER_NAMES
                .lines()
                .forEach(line -> Pattern.compile(", ")
                        .splitAsStream(line.substring(3))
                        .forEach(name -> CODES.put(key(name), line.substring(0, 2))));
    }

    private CountryCodes() {}

    /** Returns the code of two letters, whatever the text's letter case, accents and punctuation. */
    public static Optional<String> find(String text) {
        return Optional.ofNullable(CODES.get(key(text)));
    }

    /** Returns the same, or else the text as it is: a folder may have short codes of its own. */
    public static String read(String text) {
        return find(text).orElse(text);
    }

    /** Tells whether text is a code of two letters as {@link #find} returns them. */
    public static boolean isCode(String text) {
        return TWO_LETTERS.contains(text);
    }

    /** Returns what to do about text that is no country. */
    public static String remedy(String text) {
        return SpellingSuggestion.remedy(text, NAMES, "write its code of two or three letters, or its English name");
    }

    private static String key(String name) {
        String lower = Normalizer.normalize(name, Normalizer.Form.NFD)
                .toLowerCase(Locale.ROOT)
                .replace("&", "and");
        return IGNORED.matcher(lower.length() > 2 ? SAINT.matcher(lower).replaceAll("saint") : lower)
                .replaceAll("");
    }
}
