package io.levelwire.gateway.file.csv;

import java.util.Locale;
import java.util.Set;

/** The words for yes and no, including those that spreadsheets write in other languages. */
final class BooleanWords {
    private static final Set<String> YES =
            Set.of("true t yes y 1 verdadeiro sim verdadero s\u00ED si vrai oui wahr ja vero".split(" "));
    private static final Set<String> NO = Set.of("false f no n 0 falso n\u00E3o nao faux non falsch nein".split(" "));

    private BooleanWords() {}

    static boolean read(String text) throws BadCellException {
        String word = text.toLowerCase(Locale.ROOT);
        if (!YES.contains(word) && !NO.contains(word)) {
            throw new BadCellException("is not a flag", "write true or false");
        }
        return YES.contains(word);
    }
}
