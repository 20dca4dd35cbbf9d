package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the header below any titles, and with it the separator. */
final class HeaderSearch {
    static final int MAX_LINES = 100;

    private static final String SEPARATORS = ",;\t|";
    private static final Pattern DECLARATION = Pattern.compile("(?i)\"?sep=([^\"])\"?[,;\\s]*");

    private final FilePart part;
    private final List<String> required;
    private final FolderVocabulary vocabulary;
    private @Nullable Header best;
    private long bestScore;

    private HeaderSearch(FilePart part, List<String> required, FolderVocabulary vocabulary) {
        this.vocabulary = vocabulary;
        this.part = part;
        this.required = required;
    }

    /** Returns the first line that has all the required columns or, if none is required, the most names. */
    static Header find(FilePart part, FileConventions conventions, List<String> required) {
        Header best = nearest(part, conventions, required);
        if (best == null) {
            throw new BadInputException(
                    part.file(),
                    "the file is empty or has no header in its first " + MAX_LINES + " lines",
                    "start it with a row of column names"
                            + (required.isEmpty() ? "" : ": " + String.join(",", required)));
        }
        if (!required.stream().allMatch(best::has)) {
            throw missing(best, required);
        }
        return best;
    }

    /** Returns the same or else the line that comes nearest to it, or null if no line has a name. */
    static @Nullable Header nearest(FilePart part, FileConventions conventions, List<String> required) {
        try (BufferedReader lines = new BufferedReader(new CheckedText(part, conventions.encoding()))) {
            return new HeaderSearch(part, required, conventions.vocabulary()).search(lines);
        } catch (IOException e) {
            throw FileBytes.explain(FileLocation.of(part.file()), e);
        }
    }

    /** Returns the first line whose cells pass a test. */
    static Optional<Header> first(FilePart part, FileConventions conventions, Predicate<List<String>> isHeader) {
        try (BufferedReader lines = new BufferedReader(new CheckedText(part, conventions.encoding()))) {
            String separators = separatorsOf(part);
            String line;
            for (int number = 1; number <= MAX_LINES && (line = lines.readLine()) != null; number++) {
                Matcher declaration = DECLARATION.matcher(line);
                if (declaration.matches()) {
                    separators = declaration.group(1) + SEPARATORS;
                }
                String text = withWrappedCells(line, lines);
                for (int i = 0; i < separators.length(); i++) {
                    char separator = separators.charAt(i);
                    Row row = RowReader.split(text, separator, number);
                    if (row != null && isHeader.test(row.cells().subList(0, row.filledWidth()))) {
                        return Optional.of(new Header(part, separator, row, List.of(), conventions.vocabulary()));
                    }
                }
            }
            return Optional.empty();
        } catch (IOException e) {
            throw FileBytes.explain(FileLocation.of(part.file()), e);
        }
    }

    private static String separatorsOf(FilePart part) {
        return part.kind() == FilePart.Kind.SHEET ? String.valueOf(SheetText.SEPARATOR) : SEPARATORS;
    }

    private @Nullable Header search(BufferedReader lines) throws IOException {
        String separators = separatorsOf(part);
        String line;
        for (int number = 1; number <= MAX_LINES && (line = lines.readLine()) != null; number++) {
            Matcher declaration = DECLARATION.matcher(line);
            if (declaration.matches()) {
                separators = declaration.group(1) + SEPARATORS;
                continue;
            }
            String text = withWrappedCells(line, lines);
            for (int i = 0; i < separators.length(); i++) {
                consider(text, separators.charAt(i), number);
            }
            if (best != null && !required.isEmpty() && required.stream().allMatch(best::has)) {
                return best;
            }
        }
        return best;
    }

    /** Spreadsheets save a name that was wrapped by hand as a quoted cell over several lines. */
    private static String withWrappedCells(String line, BufferedReader lines) throws IOException {
        if (line.indexOf('"') < 0) {
            return line;
        }
        StringBuilder text = new StringBuilder(line).append('\n');
        int lookAheadChars = 2048;
        lines.mark(lookAheadChars + 1);
        long quotes = line.chars().filter(c -> c == '"').count();
        boolean isWrapped = quotes % 2 == 1;
        int c;
        for (int i = 0; isWrapped && i < lookAheadChars && (c = lines.read()) >= 0; i++) {
            text.append((char) c);
            quotes += c == '"' ? 1 : 0;
            isWrapped = c != '\n' || quotes % 2 == 1;
        }
        lines.reset();
        return text.toString();
    }

    private void consider(String text, char separator, int number) {
        Row row = RowReader.split(text, separator, number);
        if (row == null) {
            return;
        }
        Header header = new Header(part, separator, row, required, vocabulary);
        long found = required.stream().filter(header::has).count();
        long words = header.names().stream()
                .filter(name -> !name.isEmpty() && Character.isLetter(name.charAt(0)))
                .count();
        long score = found * CheckedText.MAX_LINE_CHARS + words;
        if (score > bestScore) {
            best = header;
            bestScore = score;
        }
    }

    private static BadInputException missing(Header header, List<String> required) {
        List<String> absent =
                required.stream().filter(name -> !header.has(name)).toList();
        List<String> spare =
                header.names().stream().filter(name -> !required.contains(name)).toList();
        String hints = absent.stream()
                .flatMap(name -> SpellingSuggestion.nearest(name, spare)
                        .or(() -> spare.stream()
                                .filter(other -> other.contains(name))
                                .findFirst())
                        .map(near -> "rename " + SafeText.quoted(near) + " to " + SafeText.quoted(name))
                        .stream())
                .collect(Collectors.joining(" and "));
        return new BadInputException(
                header.location(),
                "the header " + SafeText.quoted(String.join(",", header.names()))
                        + (header.part().name().isEmpty()
                                ? ""
                                : " of " + SafeText.quoted(header.part().name())) + " has no column "
                        + absent.stream().map(SafeText::quoted).collect(Collectors.joining(", ")),
                hints.isEmpty()
                        ? "name the columns " + String.join(",", required) + " in one of the first " + MAX_LINES
                                + " lines"
                        : hints + " if that is what it holds");
    }
}
