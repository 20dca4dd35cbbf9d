package io.levelwire.gateway.file.definition;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The methodologies: named sets of keys, any of which an index may override. A preset may itself build on another. */
public final class Presets {
    private static final List<String> FILES = List.of("equity-presets.toml", "futures-presets.toml");

    private final Map<String, TomlKeys> presets = new TreeMap<>();

    /** Makes an index's table fall back on the preset that it names, if it names one. */
    void apply(TomlKeys keys) {
        keys.text("methodology")
                .ifPresent(name -> keys.fallBackOn(
                        find(name).orElseThrow(() -> keys.problem("methodology", unknown(name), remedy(name)))));
    }

    public TomlKeys named(String name) {
        return find(name).orElseThrow(() -> new BadInputException(unknown(name), remedy(name)));
    }

    private Optional<TomlKeys> find(String name) {
        if (presets.isEmpty()) {
            load();
        }
        return Optional.ofNullable(presets.get(name.toLowerCase(Locale.ROOT)));
    }

    private static String unknown(String name) {
        return "there is no methodology " + SafeText.quoted(name);
    }

    private String remedy(String name) {
        return SpellingSuggestion.remedy(name, presets.keySet(), "use one of " + String.join(", ", presets.keySet()));
    }

    private void load() {
        for (String file : FILES) {
            TomlKeys all = resource(file);
            all.names().forEach(name -> presets.put(name, all.required(name, all::table)));
        }
        presets.values()
                .forEach(preset -> preset.text("methodology")
                        .ifPresent(base -> preset.fallBackOn(requireNonNull(presets.get(base), base))));
    }

    /** Reads a TOML file that is packaged with these classes. */
    static TomlKeys resource(String name) {
        try (InputStream in = requireNonNull(Presets.class.getResourceAsStream(name), name)) {
            return TomlKeys.parse(Path.of(name), new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
