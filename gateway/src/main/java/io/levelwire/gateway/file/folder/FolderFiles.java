package io.levelwire.gateway.file.folder;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.error.WarningSummary.Warning;
import io.levelwire.gateway.file.definition.IndicesFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds a folder's tables by kind: {@code actions.xlsx}, {@code ticks-2025-07-07.csv.gz} and so on. */
public final class FolderFiles {
    private static final List<String> KINDS = List.of(
            "instruments", "compositions", "closes", "ticks", "actions", "disruptions", "volumes", "gdp", "published");
    private static final Pattern READ = Pattern.compile("([a-z]+)(-.*)?\\.(csv|csv\\.gz|csv\\.zip|zip|xlsx|xlsm)");
    private static final Pattern ENDING = Pattern.compile("(?i)(\\.(csv|tsv|txt))?(\\.(gz|zip|xlsx|xlsm))?$");
    private static final Pattern TABLE = Pattern.compile("([a-z0-9].*)\\.(csv|tsv|txt|xls.?|ods|zip)(\\.[a-z0-9]+)?");
    private static final Pattern WORD = Pattern.compile("[a-z]+");

    /** What else people call each kind. */
    private static final Map<String, String> OTHER_WORDS = Map.of(
            "actions", "(div|dividend|split|event|merger|spinoff|corporateaction|corpaction)s?",
            "closes", "(price|settlement|fixing|rate|fxrate)s?|closing|eod|fx",
            "compositions", "(constituent|component|member|holding|weight|basket)s?",
            "ticks", "(trade|quote)s",
            "instruments", "securities|listings|currencies|countries");

    private final List<Path> files;
    private final Map<String, Path> csvByStem = new HashMap<>();

    /** Lists a folder. */
    public FolderFiles(Path directory) {
        if (!Files.isDirectory(directory)) {
            throw new BadInputException(
                    directory, "this is not a folder", "give the folder that holds " + IndicesFile.FILE);
        }
        try (Stream<Path> listing = Files.list(directory)) {
            files = listing.sorted().toList();
        } catch (IOException e) {
            throw new EnvironmentException("cannot list " + directory, "check its permissions", e);
        }
        files.stream()
                .filter(file -> isCsv(file) && kindOf(file).isPresent())
                .forEach(file -> csvByStem.put(stemOf(file).toLowerCase(Locale.ROOT), file));
    }

    /** Returns the files of one kind, in the order of their names. */
    public List<Path> of(String kind) {
        return files.stream()
                .filter(file -> kindOf(file).filter(kind::equals).isPresent()
                        && preferredTo(file).isEmpty())
                .toList();
    }

    /** Returns the kind that a file's name gives it, if any. */
    public static Optional<String> kindOf(Path file) {
        Matcher name = READ.matcher(String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT));
        return name.matches() ? Optional.of(name.group(1)).filter(KINDS::contains) : Optional.empty();
    }

    /** Returns a file's name without the ending that gives its form, such as {@code .csv.gz}. */
    public static String stemOf(Path file) {
        return ENDING.matcher(String.valueOf(file.getFileName())).replaceFirst("");
    }

    /** Returns the ending under which a folder reads a copy of a file. */
    public static String extensionFor(Path file) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        return name.endsWith(".gz")
                ? ".csv.gz"
                : Stream.of(".xlsx", ".xlsm", ".zip")
                        .filter(name::endsWith)
                        .findFirst()
                        .orElse(".csv");
    }

    /** A CSV file beside a workbook or archive of its name was saved or unpacked from that, so both have the same rows. */
    private Optional<Path> preferredTo(Path file) {
        return isCsv(file)
                ? Optional.empty()
                : Optional.ofNullable(csvByStem.get(stemOf(file).toLowerCase(Locale.ROOT)));
    }

    private static boolean isCsv(Path file) {
        return extensionFor(file).startsWith(".csv");
    }

    /** Warns of unread files that were probably meant as input, such as {@code close.csv} or {@code dividends.csv}. */
    void warnOfUnreadFiles(ProblemReport problems) {
        WarningSummary unread = new WarningSummary();
        for (Path file : files) {
            Matcher name = TABLE.matcher(file.getFileName().toString().toLowerCase(Locale.ROOT));
            preferredTo(file)
                    .filter(csv -> kindOf(file).isPresent())
                    .ifPresent(csv -> unread.add(() -> new Warning(
                            FileLocation.of(file),
                            "",
                            "this file is not read, because " + csv.getFileName() + " is",
                            "remove one of them, or give this one a suffix if it has other rows")));
            if (kindOf(file).isEmpty() && name.matches()) {
                String form = name.group(2);
                String cause = form.equals("xls")
                        ? ", because it is an old .xls workbook"
                        : form.equals("xlsb") || form.equals("ods") ? ", because it is an ." + form + " workbook" : "";
                kindMeant(name.group(1))
                        .ifPresent(kind -> unread.add(() -> new Warning(
                                FileLocation.of(file),
                                "",
                                "this file is not read" + cause,
                                "if it should be, save it as " + kind + ".csv or " + kind + "-SUFFIX.csv"
                                        + (form.matches("xls.?|ods") ? ", or as .xlsx" : ""))));
            }
        }
        unread.reportTo(problems);
    }

    /** Goes by the first word of a name that tells, as in {@code 2025_dividends}. */
    private static Optional<String> kindMeant(String stem) {
        return WORD.matcher(stem)
                .results()
                .map(MatchResult::group)
                .flatMap(word -> SpellingSuggestion.nearest(word, KINDS)
                        .filter(kind -> word.length() > 3 || kind.equals(word))
                        .or(() -> OTHER_WORDS.entrySet().stream()
                                .filter(kind -> word.matches(kind.getValue()))
                                .map(Map.Entry::getKey)
                                .findFirst())
                        .stream())
                .findFirst();
    }
}
