package io.levelwire.gateway.file.definition;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.levelwire.gateway.file.toml.TomlKeys;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** The TOML resources that are packaged with these classes. */
final class PackagedToml {
    private PackagedToml() {}

    static TomlKeys keys(String name) {
        try (InputStream in = requireNonNull(PackagedToml.class.getResourceAsStream(name), name)) {
            return TomlKeys.parse(Path.of(name), new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
