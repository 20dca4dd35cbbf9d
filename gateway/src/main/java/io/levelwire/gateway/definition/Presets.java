package io.levelwire.gateway.definition;

import static java.util.Objects.requireNonNull;

import io.levelwire.gateway.settings.Keys;
import io.levelwire.gateway.table.Printable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The methodologies: named sets of keys, any of which an index may override. A preset may itself build on another. */
final class Presets {
    private static final List<String> FILES = List.of("equity-presets.toml", "futures-presets.toml");

    private final Map<String, Keys> presets = new TreeMap<>();

    /** Makes an index's table fall back on the preset that it names, if it names one. */
    void apply(Keys keys) {
        keys.text("methodology").ifPresent(name -> {
            if (presets.isEmpty()) {
                load();
            }
            Keys preset = presets.get(name.toLowerCase(Locale.ROOT));
            if (preset == null) {
                throw keys.problem(
                        "methodology",
                        "there is no methodology " + Printable.quoted(name),
                        Keys.suggest(name, presets.keySet(), "use one of " + String.join(", ", presets.keySet())));
            }
            keys.fallBackOn(preset);
        });
    }

    private void load() {
        for (String file : FILES) {
            Keys all = Resources.keys(file);
            all.names().forEach(name -> presets.put(name, all.required(name, all::table)));
        }
        presets.values()
                .forEach(preset -> preset.text("methodology")
                        .ifPresent(base -> preset.fallBackOn(requireNonNull(presets.get(base), base))));
    }
}
