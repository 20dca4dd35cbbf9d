package io.levelwire.surface;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Things that users rely on, by owner: a class and its methods, say. In a file, each is indented under its owner. */
final class Surface {
    private static final String INDENT = "  ";

    private final Map<String, Set<String>> items = new TreeMap<>();

    static Surface read(Path file) throws IOException {
        Surface surface = new Surface();
        String owner = "";
        for (String line : Files.readAllLines(file)) {
            if (line.startsWith(INDENT)) {
                surface.add(owner, line.strip());
            } else {
                owner = line;
            }
        }
        return surface;
    }

    void add(String owner, String item) {
        items.computeIfAbsent(owner, key -> new TreeSet<>()).add(item);
    }

    /** Returns what this has and another lacks. */
    List<String> missingFrom(Surface other) {
        List<String> missing = new ArrayList<>();
        items.forEach((owner, own) -> own.stream()
                .filter(item -> !other.items.getOrDefault(owner, Set.of()).contains(item))
                .forEach(item -> missing.add(owner + ": " + item)));
        return missing;
    }

    void write(Path file) throws IOException {
        StringBuilder text = new StringBuilder();
        items.forEach((owner, own) -> {
            text.append(owner).append('\n');
            own.forEach(item -> text.append(INDENT).append(item).append('\n'));
        });
        Files.writeString(file, text);
    }
}
