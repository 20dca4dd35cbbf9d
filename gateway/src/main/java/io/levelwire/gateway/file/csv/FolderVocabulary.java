package io.levelwire.gateway.file.csv;

import java.util.List;

/** Which names of columns, currencies and countries a folder is read with. */
public enum FolderVocabulary {
    /** The usual names of vendors count: {@code GBp} is pence, {@code USA} is {@code US}, and columns have synonyms. */
    USUAL,
    /** Every name stands for itself, in any letter case. A journal that the first release began was read so. */
    LITERAL;

    public String currency(String text) {
        return this == USUAL ? CurrencyCodes.read(text) : text;
    }

    /** Reads a symbol that may be a currency pair. */
    public String symbol(String text) {
        return this == USUAL ? CurrencyCodes.inSymbol(text) : text;
    }

    public String country(String text) {
        return this == USUAL ? CountryCodes.read(text) : text;
    }

    List<String> synonyms(String column, boolean isOptional) {
        return this == USUAL ? ColumnSynonyms.of(column, isOptional) : List.of();
    }
}
