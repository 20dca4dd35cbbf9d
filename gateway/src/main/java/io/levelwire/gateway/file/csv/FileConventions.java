package io.levelwire.gateway.file.csv;

import java.nio.charset.Charset;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * The top-level keys of {@code indices.toml} that resolve what is ambiguous in a file's content.
 *
 * @param dateOrder {@code date_order}
 * @param decimalMark {@code decimal_mark}: a point or a comma
 * @param zone {@code timezone}, for times without an offset
 * @param encoding {@code encoding}, for files that are not Unicode
 */
public record FileConventions(
        @Nullable DateOrder dateOrder,
        @Nullable Character decimalMark,
        @Nullable ZoneId zone,
        @Nullable Charset encoding,
        FolderVocabulary vocabulary) {
    /** No key is set. */
    public static final FileConventions NONE = new FileConventions(null, null, null, null);

    /** Creates conventions with the usual vocabulary, which no key sets. */
    public FileConventions(
            @Nullable DateOrder dateOrder,
            @Nullable Character decimalMark,
            @Nullable ZoneId zone,
            @Nullable Charset encoding) {
        this(dateOrder, decimalMark, zone, encoding, FolderVocabulary.USUAL);
    }

    public FileConventions with(FolderVocabulary other) {
        return new FileConventions(dateOrder, decimalMark, zone, encoding, other);
    }

    /** Returns the remedy that tells the user to set a key. */
    static String setting(String assignment) {
        return "set " + assignment + " at the top of indices.toml";
    }
}
