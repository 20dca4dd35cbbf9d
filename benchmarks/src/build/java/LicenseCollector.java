import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Writes each library's licence texts into a folder of its name, and fails the build if a library is left without one.
 *
 * <p>The arguments are the class path, the folder of texts that jars lack, and the output folder, which already holds
 * the list {@code THIRD-PARTY.txt}. A library also gets the texts of its family: {@code asm-tree} those of {@code asm}.
 */
public final class LicenseCollector {
    private static final Pattern LISTED = Pattern.compile("(?m)^ *(\\(.*) \\([\\w.-]+:([\\w.-]+):([\\w.-]+) - .*$");
    private static final Pattern NOTICE =
            Pattern.compile("(META-INF/)?([^/]*(LICENSE|NOTICE|THIRD-PARTY)[^/]*|LGPL2\\.1)");
    private static final String APACHE_TERMS = "TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION";

    /** Words of each licence's terms, by a word of its name. A file that only links to the terms has none of them. */
    private static final Map<String, String> TERMS = Map.of(
            "Apache", APACHE_TERMS,
            "BSD", "Redistribution and use in source and binary forms",
            "MIT", "Permission is hereby granted",
            "(GPL)", "TERMS AND CONDITIONS FOR COPYING, DISTRIBUTION AND MODIFICATION");

    private LicenseCollector() {}

    public static void main(String[] arguments) throws IOException {
        Path supplied = Path.of(arguments[1]);
        Path output = Path.of(arguments[2]);
        String list = Files.readString(output.resolve("THIRD-PARTY.txt"));
        List<String> lacking = new ArrayList<>();
        for (String entry : arguments[0].split(File.pathSeparator, -1)) {
            Path jar = Path.of(entry);
            String name = jar.getFileName().toString();
            if (name.endsWith(".jar") && !name.startsWith("levelwire-") && !collect(jar, list, supplied, output)) {
                lacking.add(name);
            }
        }
        if (!lacking.isEmpty()) {
            System.err.println("No licence text for " + lacking + "; add each as " + supplied + "/ARTIFACT/LICENSE");
            System.exit(1);
        }
    }

    /** Tells whether the library now has the terms of a licence that it declares. */
    private static boolean collect(Path jar, String list, Path supplied, Path output) throws IOException {
        for (Matcher listed = LISTED.matcher(list); listed.find(); ) {
            String licences = listed.group(1);
            String artifact = listed.group(2);
            if (jar.getFileName().toString().startsWith(artifact + "-" + listed.group(3))) {
                Map<String, byte[]> texts = carriedBy(jar);
                texts.putAll(filesOf(supplied.resolve(artifact.replaceFirst("-.*", ""))));
                texts.putAll(filesOf(supplied.resolve(artifact)));
                if (licences.contains("Apache") && !hasTerms(texts, APACHE_TERMS)) {
                    texts.put("LICENSE-Apache-2.0", Files.readAllBytes(supplied.resolve("Apache-2.0.txt")));
                }
                Path folder = Files.createDirectories(output.resolve(artifact));
                for (Map.Entry<String, byte[]> text : texts.entrySet()) {
                    Files.write(folder.resolve(text.getKey()), text.getValue());
                }
                return TERMS.entrySet().stream()
                        .anyMatch(terms -> licences.contains(terms.getKey()) && hasTerms(texts, terms.getValue()));
            }
        }
        return false;
    }

    private static boolean hasTerms(Map<String, byte[]> texts, String words) {
        return texts.values().stream()
                .map(text -> new String(text, StandardCharsets.UTF_8).replaceAll("\\s+", " "))
                .anyMatch(text -> text.contains(words));
    }

    private static Map<String, byte[]> carriedBy(Path jar) throws IOException {
        Map<String, byte[]> texts = new TreeMap<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : zip.stream().toList()) {
                Matcher notice = NOTICE.matcher(entry.getName());
                if (notice.matches()) {
                    try (InputStream in = zip.getInputStream(entry)) {
                        texts.put(notice.group(2), in.readAllBytes());
                    }
                }
            }
        }
        return texts;
    }

    private static Map<String, byte[]> filesOf(Path folder) throws IOException {
        Map<String, byte[]> texts = new TreeMap<>();
        if (Files.isDirectory(folder)) {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    texts.put(file.getFileName().toString(), Files.readAllBytes(file));
                }
            }
        }
        return texts;
    }
}
